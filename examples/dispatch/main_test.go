package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/sample"
)

func TestEachCustomerGetsAnotherTaxi(t *testing.T) {
	input, path := filepath.Join(t.TempDir(), "town.osm"), filepath.Join(t.TempDir(), "town.salt")
	var out strings.Builder
	if err := run(&out, path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("without a file, the error is %v", err)
	}
	if err := os.WriteFile(input, sample.OSM(), 0o644); err != nil {
		t.Fatal(err)
	}
	network, err := osm.Read(t.Context(), input, osm.Options{})
	if err == nil {
		_, err = builder.Build(t.Context(), path, network, builder.Options{})
	}
	if err == nil {
		err = run(&out, path)
	}
	if err != nil {
		t.Fatal(err)
	}
	hired, wait := map[string]bool{}, 0.0
	for _, line := range regexp.MustCompile(`(?m)^@[-.,\d]+: (taxi \d+), ([.\d]+) s away$`).FindAllStringSubmatch(out.String(), -1) {
		seconds, _ := strconv.ParseFloat(line[2], 64)
		hired[line[1]], wait = true, wait+seconds
	}
	// A taxi taken at random would need several minutes.
	if len(hired) != customers || wait/customers > 60 {
		t.Errorf("%d taxis take %v s in all:\n%s", len(hired), wait, &out)
	}
}
