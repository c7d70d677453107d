package cli

import "runtime/debug"

// version is set by a release build:
//
//	go build -ldflags "-X salt.example/salt.git/cmd/internal/cli.version=v1.0.0"
var version string

// buildVersion names this build: the release, else what the Go tool recorded of the
// module or its checkout.
func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
