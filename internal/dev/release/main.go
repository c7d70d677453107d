// Command release builds the archives of a release. From the top of a checkout:
//
//	go run ./internal/dev/release v1.0.0
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

func main() {
	log.SetFlags(0)
	out := flag.String("o", "dist", "the `folder` for the archives")
	flag.Parse()
	if flag.NArg() != 1 || !strings.HasPrefix(flag.Arg(0), "v") {
		log.Fatal("usage: go run ./internal/dev/release [-o FOLDER] vVERSION")
	}
	if err := release(*out, flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func release(out, version string) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		name, archive, err := pack(version, system, arch)
		if err == nil {
			err = os.WriteFile(filepath.Join(out, name), archive, 0o666)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o666)
}

// pack returns an archive of one folder, with the commands and the manual.
func pack(version, system, arch string) (name string, archive []byte, err error) {
	root, err := os.MkdirTemp("", "salt-release")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(root)
	name = "salt_" + version
	if err := stage(filepath.Join(root, name), version, system, arch); err != nil {
		return "", nil, err
	}
	name += "_" + system + "_" + arch
	var b bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&b)
		err = errors.Join(w.AddFS(os.DirFS(root)), w.Close())
		return name + ".zip", b.Bytes(), err
	}
	z := gzip.NewWriter(&b)
	w := tar.NewWriter(z)
	err = errors.Join(w.AddFS(os.DirFS(root)), w.Close(), z.Close())
	return name + ".tar.gz", b.Bytes(), err
}

func stage(folder, version, system, arch string) error {
	build := exec.Command("go", "build", "-trimpath", "-o", folder+string(filepath.Separator),
		"-ldflags", "-s -w -X salt.example/salt.git/cmd/internal/cli.version="+version, "./cmd/saltbuild", "./cmd/saltq", "./cmd/saltd")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	specs, err := filepath.Glob("spec/*.md")
	if err = errors.Join(err, os.Mkdir(filepath.Join(folder, "spec"), 0o777), os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs"))); err != nil {
		return err
	}
	for _, file := range append(specs, "README.md", "LICENSE") {
		text, err := os.ReadFile(file)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, file), text, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
