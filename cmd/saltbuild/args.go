package main

import (
	"fmt"
	"os"
	"path/filepath"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/internal/reader/source"
)

// outputFlag adds -o.
func outputFlag(cmd *cli.Command, path *string) {
	cmd.Flags().StringVar(path, "output", "", "write to `FILE`, which is replaced only once the new one is whole").Short("o")
}

// checkOutput refuses, before any work is done, an -o that is missing, cannot be
// written or is one of the inputs.
func checkOutput(output string, inputs ...string) error {
	switch output {
	case "":
		return cli.Usagef("-o FILE is missing: name the file to write")
	case source.Stdin:
		return cli.Usagef("-o needs a file, not standard output")
	}
	target, err := os.Stat(output)
	if err != nil {
		if folder, err := os.Stat(filepath.Dir(output)); err != nil || !folder.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", output, filepath.Dir(output))
		}
		return nil
	}
	if target.IsDir() {
		return cli.Usagef("-o %s is a folder; name a file in it", output)
	}
	for _, path := range inputs {
		info, err := os.Stat(path)
		if path == source.Stdin {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() && os.SameFile(info, target) {
			return cli.Usagef("-o %s would overwrite an input; name another file", output)
		}
	}
	return nil
}
