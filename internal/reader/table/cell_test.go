package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"salt.example/salt.git/internal/reader/table/tabletest"
)

func TestNormalID(t *testing.T) {
	for id, want := range map[string]string{
		"7": "7", "7.0": "7", "-7.00": "-7", "7,0": "7", "7.000000": "7", "0.0": "0", "100": "100",
		"007": "007", "007.0": "007.0", "7.": "7.", "7.5": "7.5", "7.10": "7.10", "7.000": "7.000", "A.0": "A.0", "1e5": "1e5",
		"9007199254740993.0": "9007199254740993", "1e+05": "100000", "1.853040000000000000e+05": "185304",
	} {
		if got, err := NormalID([]byte(id)); err != nil || string(got) != want {
			t.Errorf("%s: got %s and %v, want %s", id, got, err, want)
		}
	}
}

func TestParseShortAgreesWithParseFloat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		s := strconv.FormatFloat(rng.NormFloat64()*math.Pow10(rng.IntN(7)), 'f', rng.IntN(9), 64)
		want, _ := strconv.ParseFloat(s, 64)
		if got, _, ok := parseShort([]byte(s)); !ok || got != want {
			t.Fatalf("%s: got %v, %v", s, got, ok)
		}
	}
}

func TestBlockList(t *testing.T) {
	var p BlockList[int]
	var want []int
	for i := range 10000 {
		p.Add(i)
		want = append(want, i)
	}
	if p.Len() != len(want) || !slices.Equal(p.Slice(), want) {
		t.Error("the values differ")
	}
}

func TestInt(t *testing.T) {
	for id, want := range map[string]int64{"0": 0, "-5": -5, "9223372036854775807": math.MaxInt64, "-9223372036854775808": math.MinInt64} {
		if got, ok := Int([]byte(id)); !ok || got != want {
			t.Errorf("%s: got %d, %v", id, got, ok)
		}
	}
	for _, id := range []string{"", "-", "-0", "+1", "07", "1a", "9223372036854775808", "-9223372036854775809", "18446744073709551617"} {
		if got, ok := Int([]byte(id)); ok {
			t.Errorf("%q is taken for %d", id, got)
		}
	}
}

func TestAppendCellAndBack(t *testing.T) {
	for cell, want := range map[string]string{
		"plain": "plain", "-5": "-5", "+1.5e3": "+1.5e3", "'tis": "'tis", "</script>": "</script>",
		"=1+1": "'=1+1", "-A": "'-A", "+1+1": "'+1+1", "@home": "'@home", "'=x": "''=x", "'-5": "''-5",
		"a,b": `"a,b"`, `a"b`: `"a""b"`, "a\nb": "\"a\nb\"", "=a,b": `"'=a,b"`, "a;=b": `"a;=b"`,
	} {
		written := string(AppendCell(nil, cell))
		if written != want {
			t.Errorf("%q is written %q, want %q", cell, written, want)
		}
		r, err := NewReader(tabletest.Text("u,v\n"+written+",x\n"), edgeSchema, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !r.Next() || string(r.Cell(0)) != cell {
			t.Errorf("%q is read back as %q", cell, r.Cell(0))
		}
	}
}
