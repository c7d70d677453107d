package cli

import (
	"embed"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A shell's script calls one of these hidden verbs with the words typed so far,
// the last of which may be empty. It gets a line for each candidate, and then a
// line that says whether to offer files. This is cobra's protocol, so the scripts
// of every release work with every other.
const (
	completeVerb     = "__complete" // adds a tab and a description to each candidate
	completeBareVerb = "__completeNoDesc"

	offerFiles, offerNoFiles = ":0", ":4"
)

//go:embed completion
var completionScripts embed.FS

func completionCommand() *Command {
	parent := &Command{Use: "completion", Short: "Print a script for shell completion"}
	for _, shell := range []struct{ name, file, load string }{
		{"bash", "script.bash", "source <(PROGRAM completion bash)"},
		{"zsh", "script.zsh", "source <(PROGRAM completion zsh)"},
		{"fish", "script.fish", "PROGRAM completion fish | source"},
		{"powershell", "script.ps1", "PROGRAM completion powershell | Out-String | Invoke-Expression"},
	} {
		var bare bool
		cmd := &Command{Use: shell.name, Short: "Print the script for " + shell.name, Args: Args()}
		cmd.flags.BoolVar(&bare, "no-descriptions", false, "offer candidates without descriptions")
		cmd.RunE = func(cmd *Command, _ []string) error {
			script, err := completionScripts.ReadFile("completion/" + shell.file)
			if err != nil {
				return err
			}
			request := completeVerb
			if bare {
				request = completeBareVerb
			}
			fill := strings.NewReplacer("PROGRAM", cmd.root().Name(), "REQUEST", request)
			_, err = fill.WriteString(cmd.OutOrStdout(), string(script)+"# To load this: "+shell.load+"\n")
			return err
		}
		parent.AddCommand(cmd)
	}
	return parent
}

type candidate struct{ word, description string }

func (c *Command) complete(words []string, describe bool) error {
	if len(words) == 0 {
		words = []string{""}
	}
	cmd, before := c.find(words[:len(words)-1])
	cmd.addBuiltinFlags()
	candidates, prefix := cmd.candidates(before, words[len(words)-1])
	var out strings.Builder
	for _, candidate := range candidates {
		switch {
		case !strings.HasPrefix(candidate.word, prefix):
		case describe && candidate.description != "":
			fmt.Fprintf(&out, "%s\t%s\n", candidate.word, candidate.description)
		default:
			fmt.Fprintln(&out, candidate.word)
		}
	}
	if len(candidates) == 0 {
		fmt.Fprintln(&out, offerFiles)
	} else {
		fmt.Fprintln(&out, offerNoFiles)
	}
	_, err := io.WriteString(c.OutOrStdout(), out.String())
	return err
}

// candidates returns what may follow the words before, and the part of the last
// word that a candidate must start with.
func (c *Command) candidates(before []string, last string) (all []candidate, prefix string) {
	if slices.Contains(before, "--") {
		return nil, last
	}
	if f, prefix := c.flags.awaitingValue(before, last); f != nil {
		for _, choice := range f.Choices {
			all = append(all, candidate{word: choice})
		}
		return all, prefix
	}
	if strings.HasPrefix(last, "-") {
		for _, f := range c.flags.flags {
			if !f.Hidden {
				all = append(all, candidate{"--" + f.Name, f.description()})
			}
		}
		return all, last
	}
	verbs := c.verbs
	if c.Name() == "help" {
		verbs = c.parent.verbs
	}
	for _, verb := range verbs {
		all = append(all, candidate{verb.Name(), verb.Short})
	}
	return all, last
}

// awaitingValue returns the flag whose value is being typed, or nil, and that value so far.
func (s *FlagSet) awaitingValue(before []string, last string) (*Flag, string) {
	if n := len(before); n > 0 && isFlag(before[n-1]) {
		if f, _, joined := s.split(before[n-1]); f != nil && !joined && f.takesValue() {
			return f, last
		}
	}
	if isFlag(last) {
		if f, value, joined := s.split(last); joined {
			return f, value
		}
	}
	return nil, ""
}
