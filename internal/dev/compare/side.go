package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// side is the release or today's code: a folder with its commands and its index.
type side struct {
	config
	dir string
}

// sample is one timing, in microseconds. Only a whole process has a cpu time.
type sample struct{ wall, cpu float64 }

func (s side) indexPath() string { return filepath.Join(s.dir, "network.salt") }
func (s side) costsPath() string { return filepath.Join(s.dir, "costs.csv") }

// exec runs one of the side's commands, and returns its standard output.
func (s side) exec(ctx context.Context, command string, args ...string) (string, sample, error) {
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, filepath.Join(s.dir, command), args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return "", sample{}, fmt.Errorf("%s: %w\n%s", cmd, err, strings.TrimSpace(stderr.String()))
	}
	wall, cpu := time.Since(start), cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	return stdout.String(), sample{wall.Seconds() * 1e6, cpu.Seconds() * 1e6}, nil
}

func (s side) build(ctx context.Context, flags ...string) (sample, error) {
	// A store that grew with each round would slow the later ones.
	if err := os.RemoveAll(s.indexPath() + ".db"); err != nil {
		return sample{}, err
	}
	_, took, err := s.exec(ctx, "saltbuild", slices.Concat([]string{"build", "-o", s.indexPath()}, s.input, flags)...)
	return took, err
}

// buildIfStale builds the index, unless the same program has done so with the same arguments.
func (s side) buildIfStale(ctx context.Context) error {
	program, err := os.ReadFile(filepath.Join(s.dir, "saltbuild"))
	if err != nil {
		return err
	}
	path, stamp := filepath.Join(s.dir, "stamp"), fmt.Appendf(nil, "%x %q\n", sha256.Sum256(program), s.input)
	if old, _ := os.ReadFile(path); bytes.Equal(old, stamp) {
		return nil
	}
	if _, err := s.build(ctx); err != nil {
		return err
	}
	return os.WriteFile(path, stamp, 0o666)
}

func (s side) measure(ctx context.Context, name string, pairs pairsFile) (sample, error) {
	threads := "--threads=" + strconv.Itoa(s.threads)
	switch name {
	case "build":
		return s.build(ctx, threads)
	case "pairs":
		_, took, err := s.exec(ctx, "saltq", "dist", s.indexPath(), "--pairs", pairs.path, "-o", s.costsPath(), threads)
		return took, err
	case "one-route":
		var all []sample
		for _, pair := range pairs.connected {
			_, took, err := s.exec(ctx, "saltq", "route", s.indexPath(), "--", pair[0], pair[1])
			if err != nil {
				return sample{}, err
			}
			all = append(all, took)
		}
		return sample{median(wallTimes(all)), median(cpuTimes(all))}, nil
	}
	out, _, err := s.exec(ctx, "saltq", "bench", s.indexPath(), "--only", name, "--format", "csv", threads)
	if err != nil {
		return sample{}, err
	}
	micros, err := strconv.ParseFloat(strings.TrimSpace(out[strings.LastIndexByte(out, ',')+1:]), 64)
	return sample{wall: micros}, err
}
