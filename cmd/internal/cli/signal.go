package cli

import (
	"context"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"salt.example/salt.git/internal/storage/atomicfile"
)

// Catching signals starts threads, which costs a quick command a fifth of its
// time. So it waits this long, or for the first temporary file. Until then the
// system's own answer, to kill the process, leaves nothing behind.
const catchAfter = 50 * time.Millisecond

// watchSignals ends the process on Ctrl-C without waiting for the work to
// notice: every file is replaced atomically, so there is nothing to finish.
func watchSignals() (ctx context.Context, stop func()) {
	// Left alone, a write to a closed standard output kills the process where
	// it stands, with its temporary files. Ignored, it is an error.
	signal.Ignore(syscall.SIGPIPE)

	ctx, cancel := context.WithCancel(context.Background())
	catch := sync.OnceFunc(func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		if !signal.Ignored(syscall.SIGHUP) { // as under nohup
			signal.Notify(signals, syscall.SIGHUP)
		}
		go func() {
			select {
			case <-ctx.Done():
				signal.Stop(signals)
			case <-signals:
				cancel()
				if term.IsTerminal(int(os.Stderr.Fd())) {
					os.Stderr.WriteString("\n")
				}
				atomicfile.AbortAll()
				os.Exit(Interrupted)
			}
		}()
	})
	timer := time.AfterFunc(catchAfter, catch)
	atomicfile.BeforeCreate(catch)
	return ctx, func() {
		timer.Stop()
		cancel()
		atomicfile.BeforeCreate(nil)
		atomicfile.AbortAll()
	}
}

// watchFirstSignal ends ctx on Ctrl-C or SIGTERM. A second signal kills the process.
func watchFirstSignal() (ctx context.Context, stop func()) {
	signal.Ignore(syscall.SIGPIPE) // a server outlives the reader of its log
	ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
