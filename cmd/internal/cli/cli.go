// Package cli is what saltbuild and saltq share: exit codes, error messages,
// signals, the version and progress.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"salt.example/salt.git/internal/storage/atomicfile"
)

// Exit codes.
const (
	Failed      = 1
	WrongUsage  = 2
	NoPath      = 3
	Interrupted = 130
)

type exitError struct {
	code int
	err  error
}

func (e *exitError) Unwrap() error { return e.err }

func (e *exitError) Error() string {
	if e.err == nil {
		return ""
	}
	return e.err.Error()
}

// Exit makes the command end with code. With a nil err it prints nothing.
func Exit(code int, err error) error { return &exitError{code, err} }

// Usage marks err as wrong usage. It returns nil for nil.
func Usage(err error) error {
	if err == nil {
		return nil
	}
	return Exit(WrongUsage, err)
}

// Usagef is Usage of a formatted error.
func Usagef(format string, args ...any) error { return Usage(fmt.Errorf(format, args...)) }

// Run executes a command and returns its exit code. An error that a verb does
// not mark is Failed, and any from cobra or an Args function is WrongUsage.
func Run(root *cobra.Command) (code int) {
	root.SilenceErrors, root.SilenceUsage = true, true
	if root.Version == "" {
		root.Version = buildVersion()
	}
	root.SetFlagErrorFunc(explainFlag)
	markFailures(root)

	ctx, stop := watchSignals()
	defer stop()
	defer func() {
		if cause := recover(); cause != nil {
			atomicfile.AbortAll()
			if os.Getenv("GOTRACEBACK") != "" {
				panic(cause)
			}
			code = report(root, Exit(Failed, fmt.Errorf(
				"internal error: %v\nThis is a bug. To report it, run again with GOTRACEBACK=all", cause)))
		}
	}()

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return Interrupted
	case err == nil && !cmd.Runnable() && !cmd.Flags().Changed("help") && !cmd.Flags().Changed("version"):
		return WrongUsage // no verb: cobra has listed them
	case err == nil || closedPipe(err):
		return 0
	}
	return report(cmd, err)
}

// markFailures tags the errors of our own code, because cobra tags none of its.
func markFailures(cmd *cobra.Command) {
	for _, hook := range [...]*func(*cobra.Command, []string) error{
		&cmd.PersistentPreRunE, &cmd.PreRunE, &cmd.RunE, &cmd.PostRunE, &cmd.PersistentPostRunE,
	} {
		if run := *hook; run != nil {
			*hook = func(cmd *cobra.Command, args []string) error {
				err := run(cmd, args)
				if _, marked := errors.AsType[*exitError](err); err == nil || marked {
					return err
				}
				return Exit(Failed, err)
			}
		}
	}
	for _, verb := range cmd.Commands() {
		markFailures(verb)
	}
}

// explainFlag helps with a negative node id, which reads as a flag.
func explainFlag(_ *cobra.Command, err error) error {
	const unknown = "unknown shorthand flag: '"
	if rest, ok := strings.CutPrefix(err.Error(), unknown); ok && rest != "" && '0' <= rest[0] && rest[0] <= '9' {
		return fmt.Errorf("%w; to give a negative number, put the flags first, then --, then the rest", err)
	}
	return err
}

func report(cmd *cobra.Command, err error) int {
	code := WrongUsage
	if e, ok := errors.AsType[*exitError](err); ok {
		code = e.code
	}
	w := cmd.ErrOrStderr()
	if message := strings.TrimSpace(err.Error()); message != "" {
		fmt.Fprintf(w, "%s: %s\n", cmd.Root().Name(), WithFlags(message))
	}
	if code == WrongUsage {
		if cmd.Runnable() {
			fmt.Fprintf(w, "Usage: %s\n", cmd.UseLine())
		}
		fmt.Fprintf(w, "Run '%s --help' for more.\n", cmd.CommandPath())
	}
	return code
}

func closedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}
