// Package cli is what the commands share: verbs and flags, help, shell completion,
// exit codes, error messages, signals, the version and progress.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"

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

// Run executes the program's command line and returns its exit code. An error
// that is not marked by Exit or Usage is Failed.
func Run(root *Command) (code int) {
	if root.words == nil {
		root.words = os.Args[1:]
	}
	watch := watchSignals
	if root.Graceful {
		watch = watchFirstSignal
	}
	ctx, stop := watch()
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

	root.ctx = ctx
	cmd, err := root.execute(root.words)
	switch {
	case errors.Is(ctx.Err(), context.Canceled) && !root.Graceful:
		return Interrupted
	case err == nil || closedPipe(err):
		return 0
	}
	return report(cmd, err)
}

func report(cmd *Command, err error) int {
	code := Failed
	if e, ok := errors.AsType[*exitError](err); ok {
		code = e.code
	}
	w := cmd.ErrOrStderr()
	if message := strings.TrimSpace(err.Error()); message != "" {
		fmt.Fprintf(w, "%s: %s\n", cmd.root().Name(), WithFlags(message))
	}
	if code == WrongUsage && err.Error() != "" {
		if cmd.RunE != nil {
			fmt.Fprintf(w, "Usage: %s\n", cmd.usageLine())
		}
		fmt.Fprintf(w, "Run '%s --help' for more.\n", cmd.path())
	}
	return code
}

func closedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}
