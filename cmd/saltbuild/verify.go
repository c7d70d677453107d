package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/parallel"
	"salt.example/salt.git/internal/storage/pack"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/store"
)

type verify struct{ task }

func verifyCommand() *cli.Command {
	var v verify
	return v.bind(&cli.Command{
		Use:   "verify FILE",
		Short: "Check an index and its store, or a packed file",
		Long: `Check every checksum of an index, derive every table again, and compare sample
answers with Dijkstra's. Then check its store, where it has one. A packed file is
unpacked, without being written, and compared with the SHA-256 of the original.`,
		Example: `  saltbuild verify city.salt
  saltbuild verify city.saltz`,
		Args: cli.Args("FILE"),
		RunE: func(cmd *cli.Command, args []string) error {
			if isPacked(args[0]) {
				return v.packed(cmd.Context(), args[0])
			}
			if err := v.index(cmd.Context(), args[0]); err != nil {
				return err
			}
			return v.store(cmd.Context(), store.Of(args[0]))
		},
	})
}

// isPacked leaves any error to be met again, and explained, in opening an index.
func isPacked(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, 16))
	return pack.Is(head)
}

func (v *verify) packed(ctx context.Context, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := pack.Unpack(ctx, io.Discard, f, index.Job{Threads: parallel.Threads(v.threads), Progress: v.progress}); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	v.sound(path, "it unpacks to the file that was packed")
	return nil
}

func (v *verify) index(ctx context.Context, path string) error {
	ix, err := salt.Open(path)
	if err != nil {
		return err
	}
	defer ix.Close()
	if err := ix.Verify(ctx, salt.Threads(v.threads), salt.Progress(v.progress)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	v.sound(path, "its checksums hold, its tables follow from its graph, and sample answers equal Dijkstra's")
	return nil
}

func (v *verify) store(ctx context.Context, s *store.Store) error {
	switch err := s.Verify(ctx); {
	case errors.Is(err, fs.ErrNotExist) && errors.Is(err, store.ErrNoHistory):
		v.note("there is no store at " + s.Path() + "; the first update starts one")
	case errors.Is(err, store.ErrNoHistory): // as after unpacking over an older file
		v.note(err.Error())
	case err != nil:
		return err
	default:
		v.sound(s.Path(), "every version can be read, and the current one is the file's")
	}
	return nil
}

func (v *verify) sound(path, because string) {
	v.bar.Clear()
	fmt.Fprintf(v.cmd.OutOrStdout(), "%s is sound: %s\n", path, because)
}
