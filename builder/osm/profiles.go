package osm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
)

// Profiles lists the names of the built-in profiles.
func Profiles() []string { return slices.Clone(profile.Names) }

// ProfileText returns the TOML file of a built-in profile, to copy and edit.
func ProfileText(name string) (string, error) { return profile.BuiltinText(name) }

// isProfileFile reports whether Options.Profile is a path, and not a name.
func isProfileFile(name string) bool { return strings.ContainsAny(name, `./\`) }

const maxProfileBytes = 1 << 20

// loadProfile also describes the file that it read, if any.
func loadProfile(ctx context.Context, name string) (*profile.Profile, []network.Source, error) {
	if !isProfileFile(name) {
		p, err := profile.Builtin(cmp.Or(name, profile.Names[0]))
		return p, nil, err
	}
	f, err := source.Open(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	content, err := io.ReadAll(io.LimitReader(text.Decode(f), maxProfileBytes+1))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	if len(content) > maxProfileBytes {
		return nil, nil, fmt.Errorf("%s: is larger than a profile's limit of 1 MiB", f.Name())
	}
	p, err := profile.Parse(f.Name(), strings.TrimPrefix(string(content), text.BOM))
	return p, []network.Source{f.Source()}, err
}
