package cli

import (
	"fmt"
	"strings"
	"testing"
)

// echo runs a program whose one verb prints its flags and arguments.
func echo(words ...string) (code int, output string) {
	var (
		name, secret string
		count        int
		loud         bool
		tags, items  []string
		sizes        []int
	)
	verb := &Command{Use: "echo WORD...", Short: "Print the words", RunE: func(cmd *Command, args []string) error {
		_, err := fmt.Fprint(cmd.OutOrStdout(), name, "|", count, loud, tags, items, sizes, args)
		return err
	}}
	set := verb.Flags()
	set.StringVar(&name, "name", "x", "call it `NAME`").Choices = []string{"ann", "amy", "bob"}
	set.IntVar(&count, "count", 0, "print `N` times").Short("n")
	set.BoolVar(&loud, "loud", false, "shout").Excludes = []string{"secret"}
	set.StringVar(&secret, "secret", "", "whisper").Hidden = true
	set.RepeatedVar(&tags, "tag", "add `TAG`")
	set.ListVar(&items, "items", "add `A,B`")
	set.IntListVar(&sizes, "sizes", "use `1,2`")
	strict := &Command{Use: "strict", Short: "Need a flag", RunE: verb.RunE}
	strict.Flags().StringVar(&name, "file", "x", "read `FILE`").Required = true

	var out strings.Builder
	root := &Command{Use: "tool"}
	root.AddCommand(verb, strict)
	root.SetArgs(words)
	root.SetOut(&out)
	root.SetErr(&out)
	return Run(root), out.String()
}

func TestFlags(t *testing.T) {
	for line, want := range map[string]string{
		"echo a --name b c -n3":               "b|3 false [] [] [] [a c]",
		"--name echo --loud echo -n=4 a":      "echo|4 true [] [] [] [a]",
		"echo --name=a=b -n -2 --loud=false":  "a=b|-2 false [] [] [] []",
		"echo -5 - --name -- -- --loud":       "--|0 false [] [] [] [-5 - --loud]",
		"echo --name= --loud true":            "|0 true [] [] [] [true]",
		"echo --tag a,b --tag c --items d,e":  "x|0 false [a,b c] [d e] [] []",
		"echo --sizes 1,2 --sizes 3 --name z": "z|0 false [] [] [1 2 3] []",
	} {
		if code, got := echo(strings.Fields(line)...); code != 0 || got != want {
			t.Errorf("%s: code %d and %q, want %q", line, code, got, want)
		}
	}
}

func TestWrongFlags(t *testing.T) {
	for line, want := range map[string]string{
		"echo --nam=x":           "unknown flag: --nam. Did you mean --name?\nUsage: tool echo WORD... [flags]",
		"echo -é":                "unknown flag: -é",
		"echo ---name":           "unknown flag: ---name",
		"echo -n":                "-n needs a value",
		"echo -n 1.5":            `--count cannot be "1.5": want a whole number`,
		"echo --loud=very":       "want true or false",
		"echo --sizes 1,,2":      "want whole numbers",
		"echo --secret s --loud": "--loud and --secret cannot be given together",
		"strict":                 "missing --file FILE",
		"ehco --loud":            `unknown command "ehco". Did you mean echo?`,
		"completion bash more":   `unexpected "more"`,
	} {
		if code, got := echo(strings.Fields(line)...); code != WrongUsage || !strings.Contains(got, want) {
			t.Errorf("%s: code %d and %q, want %q", line, code, got, want)
		}
	}
}

func TestHelp(t *testing.T) {
	const want = `Print the words

Usage:
  tool echo WORD... [flags]

Flags:
      --name NAME   call it NAME (default x)
  -n, --count N     print N times
      --loud        shout
      --tag TAG     add TAG
      --items A,B   add A,B
      --sizes 1,2   use 1,2
  -h, --help        help for echo
`
	for _, line := range []string{"help echo", "echo a -h", "--help echo"} {
		if code, got := echo(strings.Fields(line)...); code != 0 || got != want {
			t.Errorf("%s: code %d and\n%s", line, code, got)
		}
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"__complete e":                     "echo\tPrint the words\n:4\n",
		"__completeNoDesc ":                "echo\nstrict\nhelp\ncompletion\n:4\n",
		"__completeNoDesc help s":          "strict\n:4\n",
		"__completeNoDesc completion z":    "zsh\n:4\n",
		"__completeNoDesc echo --s":        "--sizes\n:4\n",
		"__completeNoDesc echo w --name a": "ann\namy\n:4\n",
		"__completeNoDesc echo --name=b":   "bob\n:4\n",
		"__completeNoDesc echo --tag ":     ":0\n",
		"__completeNoDesc echo --loud ":    ":0\n",
		"__completeNoDesc echo -- --s":     ":0\n",
	} {
		if code, got := echo(strings.Split(line, " ")...); code != 0 || got != want {
			t.Errorf("%q: code %d and %q, want %q", line, code, got, want)
		}
	}
}
