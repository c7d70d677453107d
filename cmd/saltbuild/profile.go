package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/store"
)

func profileCommand() *cli.Command {
	return &cli.Command{
		Use:   "profile NAME",
		Short: "Print a profile for OpenStreetMap, to copy and edit",
		Long: `Print a built-in profile as TOML: ` + strings.Join(osm.Profiles(), ", ") + `. An edited copy
serves as the --profile of a build. With an index for NAME, print the profile
that it was built with, from its store.`,
		Example: `  saltbuild profile car > van.toml
  saltbuild profile monaco.salt`,
		Args: cli.Args("NAME"),
		RunE: func(cmd *cli.Command, args []string) error {
			text, err := profileText(cmd.Context(), args[0])
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), text)
			}
			return err
		},
	}
}

func profileText(ctx context.Context, name string) (string, error) {
	if !strings.ContainsAny(name, `./\`) {
		text, err := osm.ProfileText(name)
		if err != nil {
			return "", cli.Usage(err)
		}
		return text, nil
	}
	log, err := store.Of(name).Log(ctx)
	if err != nil {
		return "", err
	}
	if log.Build == nil || log.Build.Profile == "" {
		return "", fmt.Errorf("%s: its store records no profile; builds from other inputs, and those of the first release, have none", name)
	}
	return log.Build.Profile, nil
}
