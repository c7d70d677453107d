package cli

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// FlagSet is the flags of a command. They are defined as in package flag, and
// written in the GNU way: --name VALUE, --name=VALUE, -n VALUE or -nVALUE, before,
// among or after the arguments. After "--" all is arguments, and so is a
// negative number anywhere.
type FlagSet struct {
	values flag.FlagSet
	flags  []*Flag // in the order of the help
}

// Flag is one flag of a FlagSet.
type Flag struct {
	*flag.Flag
	// Required flags must be given, and Hidden ones are left out of the help.
	Required, Hidden bool
	// Excludes names flags that cannot be given with this one.
	Excludes []string
	// Choices are what a shell offers as values. Without any, it offers files.
	Choices []string

	short string
	given bool
}

// Short gives the flag a second name, of one letter.
func (f *Flag) Short(letter string) { f.short = letter }

func (f *Flag) takesValue() bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return !ok || !b.IsBoolFlag()
}

func (s *FlagSet) added(name string) *Flag {
	f := &Flag{Flag: s.values.Lookup(name)}
	s.flags = append(s.flags, f)
	return f
}

// Var defines a flag. A word of usage in back quotes names its value in the help.
func (s *FlagSet) Var(value flag.Value, name, usage string) *Flag {
	s.values.Var(value, name, usage)
	return s.added(name)
}

// StringVar is Var for a string.
func (s *FlagSet) StringVar(p *string, name, value, usage string) *Flag {
	s.values.StringVar(p, name, value, usage)
	return s.added(name)
}

// BoolVar is Var for a flag that needs no value.
func (s *FlagSet) BoolVar(p *bool, name string, value bool, usage string) *Flag {
	s.values.BoolVar(p, name, value, usage)
	return s.added(name)
}

// IntVar is Var for an int.
func (s *FlagSet) IntVar(p *int, name string, value int, usage string) *Flag {
	s.values.IntVar(p, name, value, usage)
	return s.added(name)
}

// Float64Var is Var for a float64.
func (s *FlagSet) Float64Var(p *float64, name string, value float64, usage string) *Flag {
	s.values.Float64Var(p, name, value, usage)
	return s.added(name)
}

// Func defines a flag that calls set with each value given.
func (s *FlagSet) Func(name, usage string, set func(string) error) *Flag {
	s.values.Func(name, usage, set)
	return s.added(name)
}

// RepeatedVar defines a flag that may be given several times.
func (s *FlagSet) RepeatedVar(p *[]string, name, usage string) *Flag {
	return s.Func(name, usage, func(value string) error {
		*p = append(*p, value)
		return nil
	})
}

// ListVar is RepeatedVar where one value may hold several, between commas.
func (s *FlagSet) ListVar(p *[]string, name, usage string) *Flag {
	return s.Func(name, usage, func(value string) error {
		*p = append(*p, strings.FieldsFunc(value, func(r rune) bool { return r == ',' })...)
		return nil
	})
}

// IntListVar is ListVar for whole numbers.
func (s *FlagSet) IntListVar(p *[]int, name, usage string) *Flag {
	return s.Func(name, usage, func(value string) error {
		for item := range strings.SplitSeq(value, ",") {
			n, err := strconv.Atoi(item)
			if err != nil {
				return errors.New("want whole numbers, with commas between them")
			}
			*p = append(*p, n)
		}
		return nil
	})
}

// Lookup returns the flag of a name, or nil.
func (s *FlagSet) Lookup(name string) *Flag {
	return s.find(func(f *Flag) bool { return f.Name == name })
}

func (s *FlagSet) find(matches func(*Flag) bool) *Flag {
	if i := slices.IndexFunc(s.flags, matches); i >= 0 {
		return s.flags[i]
	}
	return nil
}

// Changed reports whether the command line gives the flag.
func (s *FlagSet) Changed(name string) bool {
	f := s.Lookup(name)
	return f != nil && f.given
}

func isFlag(word string) bool {
	return len(word) > 1 && word[0] == '-' && (word[1] < '0' || word[1] > '9')
}

// split returns the flag that a word names, or nil, and the value that is joined to it.
func (s *FlagSet) split(word string) (f *Flag, value string, joined bool) {
	if long, ok := strings.CutPrefix(word, "--"); ok {
		name, value, joined := strings.Cut(long, "=")
		return s.Lookup(name), value, joined
	}
	f = s.find(func(f *Flag) bool { return f.short == word[1:2] })
	return f, strings.TrimPrefix(word[2:], "="), len(word) > 2
}

// parse sets the flags among words, and returns the other words.
func (s *FlagSet) parse(words []string) (args []string, err error) {
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		if word == "--" {
			return append(args, words...), nil
		}
		if !isFlag(word) {
			args = append(args, word)
			continue
		}
		f, value, joined := s.split(word)
		switch {
		case f == nil:
			name, _, _ := strings.Cut(word, "=")
			return nil, unknownFlagError(name)
		case joined:
		case !f.takesValue():
			value = "true"
		case len(words) == 0:
			return nil, fmt.Errorf("%s needs a value", word)
		default:
			value, words = words[0], words[1:]
		}
		if err := f.Value.Set(value); err != nil {
			return nil, fmt.Errorf("--%s cannot be %q: %s", f.Name, value, f.explain(err))
		}
		f.given = true
	}
	return args, nil
}

// explain replaces the bare "parse error" of package flag.
func (f *Flag) explain(err error) string {
	if getter, ok := f.Value.(flag.Getter); ok && err.Error() == "parse error" {
		switch getter.Get().(type) {
		case bool:
			return "want true or false"
		case int:
			return "want a whole number"
		case float64:
			return "want a number"
		}
	}
	return err.Error()
}

// check enforces Required and Excludes.
func (s *FlagSet) check() error {
	for _, f := range s.flags {
		if f.Required && !f.given {
			return fmt.Errorf("missing %s", f.synopsis())
		}
		if i := slices.IndexFunc(f.Excludes, s.Changed); f.given && i >= 0 {
			return fmt.Errorf("--%s and --%s cannot be given together", f.Name, f.Excludes[i])
		}
	}
	return nil
}

// synopsis returns "--name VALUE".
func (f *Flag) synopsis() string {
	if !f.takesValue() {
		return "--" + f.Name
	}
	value, _ := flag.UnquoteUsage(f.Flag)
	if len(f.Choices) > 0 && !strings.Contains(f.Usage, "`") {
		value = "NAME"
	}
	return "--" + f.Name + " " + value
}
