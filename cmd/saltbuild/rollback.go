package main

import (
	"strconv"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/cmd/internal/cli"
)

func rollbackCommand() *cli.Command {
	var w task
	var note string
	cmd := &cli.Command{
		Use:   "rollback FILE.salt VERSION",
		Short: "Make an earlier version's weights current again",
		Long: `Make the weights of an earlier version current again, in every metric. The
rollback is a new version itself, so it can be undone in the same way.`,
		Example: `  saltbuild log city.salt
  saltbuild rollback city.salt 4 -m "the feed was wrong"`,
		Args: cli.Args("FILE.salt", "VERSION"),
		RunE: func(cmd *cli.Command, args []string) error {
			version, err := parseVersion(args[1])
			if err != nil {
				return err
			}
			report, err := builder.Rollback(cmd.Context(), args[0], version, builder.RollbackOptions{Note: note, Threads: w.threads, Progress: w.writerProgress()})
			if err != nil {
				return err
			}
			w.reportVersion(args[0], report)
			return nil
		},
	}
	noteFlag(cmd, &note)
	return w.bind(cmd)
}

func parseVersion(arg string) (int, error) {
	version, err := strconv.Atoi(arg)
	if err != nil || version < 1 {
		return 0, cli.Usagef("VERSION is %q; it must be a number from 1, as saltbuild log lists them", arg)
	}
	return version, nil
}
