package placefile

import (
	"testing"

	"salt.example/salt.git/internal/reader/table/tabletest"
)

func TestParseHeading(t *testing.T) {
	for _, s := range []string{"@43.7,7.4,0", "@43.7,7.4,270.5", "@43.7,7.4,360"} {
		if got, err := Parse(s); err != nil || !got.HasHeading || got.String() != s {
			t.Errorf("%q: got %v and %v", s, got, err)
		}
	}
	for _, s := range []string{"@43.7,7.4,-1", "@43.7,7.4,361", "@43.7,7.4,NaN"} {
		_, err := Parse(s)
		tabletest.WantError(t, s, err, "not a heading")
	}
}

func TestHeadingsOfPlaces(t *testing.T) {
	feature := func(properties string) string {
		return `{"type":"Feature","geometry":` + point + `,"properties":` + properties + "}\n"
	}
	for content, want := range map[string]string{
		"lat,lon,Course\n1,2,90\n1,2,\n1,2,NA\n":                                           "1=@1,2,90 2=@1,2 3=@1,2",
		"lat;lon;course\n1,5;2,5;22,5\n":                                                   "1=@1.5,2.5,22.5",
		feature(`{"course":90}`) + feature(`{"course":"45"}`) + feature(`{"course":null}`): "1=@43.7,7.4,90 2=@43.7,7.4,45 3=@43.7,7.4",
	} {
		if got, _, err := readList(t, content, Options{HeadingColumn: "course"}); err != nil || got != want {
			t.Errorf("%q: got %q and %v, want %q", content, got, err, want)
		}
	}
	_, _, err := readList(t, "lat,lon,course\n1,2,400\n", Options{HeadingColumn: "course"})
	tabletest.WantError(t, "400", err, "not a heading")
}

func TestHeadingsOfPairs(t *testing.T) {
	const content = "from_lat,from_lon,to_lat,to_lon,a,b\n1,2,3,4,10,20\n1,2,3,4,,20\n"
	wantPairs(t, content, Options{HeadingColumn: "a"}, "@1,2,10>@3,4 @1,2>@3,4")
	wantPairs(t, content, Options{HeadingColumn: "a,b"}, "@1,2,10>@3,4,20 @1,2>@3,4,20")
	wantPairs(t, content, Options{HeadingColumn: ",b"}, "@1,2>@3,4,20 @1,2>@3,4,20")
	_, _, err := readPairs(t, tabletest.File(t, content), Options{HeadingColumn: "c"})
	tabletest.WantError(t, content, err, "no such column")
}
