package main

import (
	"fmt"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/internal/reader/text"
	"salt.example/salt.git/store"
)

func pruneCommand() *cli.Command {
	var w task
	var opts store.PruneOptions
	cmd := &cli.Command{
		Use:   "prune FILE.salt --keep N",
		Short: "Drop old versions and give their space back",
		Long: `Drop all versions but the first, the last N and the current one, and give their
space back. The index is not touched, and no version changes its number.`,
		Example: `  saltbuild prune city.salt --keep 100
  saltbuild prune city.salt --keep 100 --drop-others`,
		Args: cli.Args("FILE.salt"),
		RunE: func(cmd *cli.Command, args []string) error {
			if !cmd.Flags().Changed("keep") || opts.Keep < 0 {
				return cli.Usagef("--keep N must say how many of the latest versions stay: 0 or more")
			}
			s := store.Of(args[0])
			opts.Progress = w.writerProgress()
			p, err := s.Prune(cmd.Context(), opts)
			if err != nil {
				return err
			}
			w.note(fmt.Sprintf("dropped %s and kept %d", text.Count(p.Dropped, "version"), p.Kept))
			if others := text.Count(p.Others, "other network"); p.Others > 0 && opts.DropOthers {
				w.note("dropped the history of " + others)
			} else if p.Others > 0 {
				w.note("kept the history of " + others + " once built here; --drop-others drops it")
			}
			w.note(fmt.Sprintf("%s went from %s to %s", s.Path(), byteSize(p.Before), byteSize(p.After)))
			return nil
		},
	}
	cmd.Flags().IntVar(&opts.Keep, "keep", 0, "keep the last `N` versions")
	cmd.Flags().BoolVar(&opts.DropOthers, "drop-others", false, "also drop the histories of other networks that were once built at this path")
	w.bind(cmd).Flags().Lookup("threads").Hidden = true // there is nothing to share out
	return cmd
}
