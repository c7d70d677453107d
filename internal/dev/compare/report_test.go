package main

import (
	"strings"
	"testing"
)

func TestRatiosAreTakenWithinRounds(t *testing.T) {
	var out strings.Builder
	printRows(&out, "build", [2][]sample{{{10, 8}, {90, 8}, {20, 8}}, {{5, 16}, {30, 16}, {40, 16}}})
	want := "build 20.00 30.00 2.00 0.50 to 3.00 build cpu 8.00 16.00 0.50 0.50 to 0.50"
	if got := strings.Join(strings.Fields(out.String()), " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
