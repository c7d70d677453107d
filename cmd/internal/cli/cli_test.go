package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"salt.example/salt.git/internal/storage/atomicfile"
)

func TestMain(m *testing.M) {
	if os.Getenv("CLI_TEST_CHILD") != "" {
		os.Exit(Run(tool()))
	}
	os.Exit(m.Run())
}

func tool() *Command {
	root := &Command{Use: "tool"}
	root.AddCommand(&Command{Use: "end HOW", Args: Args("HOW"), RunE: func(_ *Command, args []string) error {
		if args[0] == "panic" {
			panic("oops")
		}
		return map[string]error{
			"badly":   errors.New("bad input"),
			"usage":   Usage(errors.New("not like that")),
			"nowhere": fmt.Errorf("a to b: %w", Exit(NoPath, errors.New("no path"))),
			"quietly": Exit(Failed, nil),
		}[args[0]]
	}}, &Command{Use: "flood FILE", RunE: func(_ *Command, args []string) error {
		return atomicfile.Write(args[0], func(io.Writer) (err error) {
			for err == nil {
				_, err = fmt.Println("row")
			}
			return err
		})
	}})
	return root
}

func TestExitCodes(t *testing.T) {
	t.Setenv("GOTRACEBACK", "")
	for _, c := range []struct {
		args, stdout, stderr string
		code                 int
	}{
		{"end well", "", "", 0},
		{"end badly", "", "tool: bad input\n", 1},
		{"end quietly", "", "", 1},
		{"end panic", "", "tool: internal error: oops\n", 1},
		{"end nowhere", "", "tool: a to b: no path\n", 3},
		{"end usage", "", "tool: not like that\nUsage: tool end HOW [flags]\nRun 'tool end --help'", 2},
		{"end", "", "missing HOW", 2},
		{"end --what", "", "unknown flag", 2},
		{"end -5", "", "", 0},
		{"ned", "", "Did you mean", 2},
		{"", "Available Commands", "", 2},
		{"--help", "Available Commands", "", 0},
		{"--version", "tool version " + buildVersion(), "", 0},
		{"completion bash", "bash completion", "", 0},
	} {
		var stdout, stderr strings.Builder
		root := tool()
		root.SetArgs(strings.Fields(c.args))
		root.SetOut(&stdout)
		root.SetErr(&stderr)
		matches := func(got, want string) bool { return strings.Contains(got, want) && (want != "" || got == "") }
		if code := Run(root); code != c.code || !matches(stdout.String(), c.stdout) || !matches(stderr.String(), c.stderr) {
			t.Errorf("%q: code %d, output %q, errors %q", c.args, code, stdout.String(), stderr.String())
		}
	}
}

func TestStoppedFromOutside(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	for signal, want := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 130, syscall.SIGPIPE: 0} {
		dir := t.TempDir()
		var stderr strings.Builder
		child := exec.CommandContext(t.Context(), os.Args[0], "flood", filepath.Join(dir, "out"))
		child.Env, child.Stderr = append(os.Environ(), "CLI_TEST_CHILD=1"), &stderr
		stdout, err := child.StdoutPipe()
		if err = errors.Join(err, child.Start()); err != nil {
			t.Fatal(err)
		}
		if _, err := stdout.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		if signal == syscall.SIGPIPE {
			stdout.Close()
		} else {
			child.Process.Signal(signal)
		}
		child.Wait()
		left, _ := os.ReadDir(dir)
		if code := child.ProcessState.ExitCode(); code != want || len(left) > 0 || stderr.Len() > 0 {
			t.Errorf("%v: code %d, files %v, errors %q", signal, code, left, stderr.String())
		}
	}
}
