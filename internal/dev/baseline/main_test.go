package baseline

import (
	"context"
	"errors"
	"flag"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var enabled = flag.Bool("release", false, "build the last release, and check today's code against it")

// tree is a source tree and the folder of its commands.
type tree struct{ name, source, bin string }

var release, today tree

func TestMain(m *testing.M) {
	if flag.Parse(); !*enabled {
		log.Print("skipped: these tests need -release")
		return
	}
	dir, err := os.MkdirTemp("", "baseline")
	if err != nil {
		log.Fatal(err)
	}
	if err = buildTrees(context.Background(), dir); err == nil {
		m.Run()
	}
	if err = errors.Join(err, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
}

func buildTrees(ctx context.Context, dir string) error {
	root, err := Root(ctx)
	if err != nil {
		return err
	}
	release = tree{"the release", filepath.Join(dir, "source"), filepath.Join(dir, "release")}
	today = tree{"today's code", root, filepath.Join(dir, "today")}
	if err := Extract(ctx, root, release.source); err != nil {
		return err
	}
	return errors.Join(Build(ctx, release.source, release.bin), Build(ctx, today.source, today.bin))
}

type result struct {
	stdout, stderr string
	code           int
}

// run runs a line of bash in dir, with the tree's commands on the path.
func (tr tree) run(t *testing.T, dir, line string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "bash", "-e", "-o", "pipefail", "-c", line)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = append(os.Environ(), "PATH="+tr.bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// must is run for a line that has to succeed. It returns the standard output.
func (tr tree) must(t *testing.T, dir, line string) string {
	t.Helper()
	r := tr.run(t, dir, line)
	if r.code != 0 {
		t.Fatalf("with %s, exit code %d: %s\n%s%s", tr.name, r.code, line, r.stdout, r.stderr)
	}
	return r.stdout
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// copyOf returns a new folder with the files of dir.
func copyOf(t *testing.T, dir string) string {
	t.Helper()
	to := t.TempDir()
	if err := os.CopyFS(to, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	return to
}

// releaseFiles returns a folder in which the release has run testdata/setup.sh.
func releaseFiles(t *testing.T) string {
	dir := copyOf(t, "testdata")
	release.must(t, dir, "source setup.sh")
	return dir
}
