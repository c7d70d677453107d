package rows

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersAreShortestAndPlain(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		cost := float64(random.Int64()>>random.IntN(63)) / math.Pow10(random.IntN(9))
		for _, v := range []float64{cost, -1 - cost, math.Nextafter(cost, 1e300), random.ExpFloat64()} {
			if got, want := Number(v), strconv.FormatFloat(v, 'f', -1, 64); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func TestStringsReadBack(t *testing.T) {
	for c := range rune(0x2100) {
		s := string(c) + "</script>\xff"
		var got string
		encoded := appendString(nil, s)
		if err := json.Unmarshal(encoded, &got); err != nil || got != strings.ToValidUTF8(s, "\ufffd") || strings.ContainsAny(string(encoded), "<\u2028") {
			t.Fatalf("%q became %s, which reads as %q (%v)", s, encoded, got, err)
		}
	}
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		Text: "id         cost\né        1.50 s\n\"\\a\"  unreachable\n=1               why\n",
		CSV:  "id,cost\né,1.5\n\"\a\",\n'=1,\n",
		JSON: `[
{"id":"é","cost":1.5},
{"id":"\u0007","cost":null},
{"id":"=1","cost":null,"error":"why"}
]
`,
	} {
		var out strings.Builder
		table := NewTable(format, Column{Name: "id", Width: 4}, Column{Name: "cost", Width: 9, Numeric: true, Decimals: 2, Unit: "s"}, Column{Name: "error", Remark: true})
		w := NewWriter(&out, table)
		w.Text("é").Number(1.5).Text("")
		w.Print(table.Reuse(nil).Cell(table.Cell(0, "\a")).Number(math.Inf(1)).Text(""))
		w.Text("=1").Number(math.NaN()).Text("why")
		if err := w.Close(); err != nil || out.String() != want {
			t.Errorf("%s: got %q (%v), want %q", format, &out, err, want)
		}
	}
}

func TestPrintable(t *testing.T) {
	for s, want := range map[string]string{
		"Église": "Église", "ولی\u200cعصر": "ولی\u200cعصر",
		"a\x1b[2J": `"a\x1b[2J"`, "a\u202eb": `"a\u202eb"`, "a\xff": `"a\xff"`,
	} {
		if got := Printable(s); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
