package bar

import (
	"strings"
	"testing"
)

func TestStyle(t *testing.T) {
	style := Style()
	for _, c := range []struct {
		stage       string
		done, total int64
		width       int
		want        string
	}{
		{"reading", 0, 0, 79, "reading..."},
		{"cutting", 0, 8, 79, "cutting   0% |"},
		{"cutting", 5, 8, 79, "62% |███"},
		{"cutting", 8, 8, 79, "███"},
		{"cutting", 1, 8, 79, "12% |█"},
		{"tables", 3, 8, 79, "tables  37% |█"},
		{"tables", 4, 8, 30, "tables: 50%"},
	} {
		if got := style(c.stage, c.done, c.total, c.width); !strings.Contains(got, c.want) || len([]rune(got)) > c.width {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
