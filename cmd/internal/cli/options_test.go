package cli

import "testing"

func TestWithFlags(t *testing.T) {
	for message, want := range map[string]string{
		"Options.FromColumn and Options.ToColumn are both 2": "--from-column and --to-column are both 2",
		"a.csv: Options.Metrics time: no such column":        "a.csv: --metric time: no such column",
		"leave out UpdateOptions.Reset.":                     "leave out --reset.",
		"too far (runtime.MaxSnap)":                          "too far (--max-snap)",
		"Options.IDColumn, Options.WayID, Options.NoUTurn":   "--id-column, --way-id, --no-u-turn",
		`no "a \" Options.Coords"; use Options.Coords`:       `no "a \" Options.Coords"; use --coords`,
		"data/Options.Csv: Options.csv: runtime.main":        "data/Options.Csv: Options.csv: runtime.main",
	} {
		if got := WithFlags(message); got != want {
			t.Errorf("WithFlags(%q) = %q, want %q", message, got, want)
		}
	}
}
