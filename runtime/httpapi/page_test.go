package httpapi_test

import (
	_ "embed"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/dev/browser"
	"salt.example/salt.git/runtime/httpapi"
)

//go:embed testdata/drive.js
var driver string

func (s server) page(url string) string {
	w := httptest.NewRecorder()
	if s.ServeHTTP(w, httptest.NewRequest("GET", url, nil)); w.Code != 200 || !strings.HasPrefix(w.Header().Get("Content-Type"), "text/html") {
		s.t.Errorf("%s: %d %.200s", url, w.Code, w.Body)
	}
	return w.Body.String()
}

func TestPageInABrowser(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	mux := http.NewServeMux()
	mux.Handle("/maps/", http.StripPrefix("/maps", s))
	mux.HandleFunc("/maps/{$}", func(w http.ResponseWriter, _ *http.Request) {
		io.WriteString(w, browser.WithDriver(s.page("/"), driver))
	})
	web := httptest.NewServer(mux)
	defer web.Close()

	type pixels struct{ X, Y, N float64 }
	var found struct {
		Sights map[string]struct {
			Start, End                      pixels
			Route, Area                     int
			Title, Legend, Problem, Address string
			Directions                      []string
		}
		Errors []string
	}
	browser.Run(t, web.URL+"/maps/#"+west+";"+east, &found)
	if len(found.Errors) > 0 {
		t.Error(found.Errors)
	}
	at := func(p pixels, x, y float64) bool { return near(p.X, x, 2) && near(p.Y, y, 2) }
	first, north, island := found.Sights["first"], found.Sights["north"], found.Sights["island"]
	if first.Route < 5000 || !strings.HasSuffix(first.Title, " s, 667 m") || len(first.Directions) != 4 || first.Directions[0] != "Head east on West Street" {
		t.Errorf("at first: %+v", first)
	}
	var end position
	fmt.Sscanf(north.Address, "-0.001000,0.000000;%f,%f", &end[0], &end[1])
	if end.metresTo(position{0.002, 0.002}) > 3 || !at(north.Start, first.Start.X, first.Start.Y) || !slices.Contains(north.Directions, "Turn left onto "+streetName) {
		t.Errorf("with the end dragged north: %+v", north)
	}
	if island.Route > 0 || len(island.Directions) > 0 || !strings.Contains(island.Problem, "No route") {
		t.Errorf("with the end on the island: %+v", island)
	}
	areas, clicked, panned := found.Sights["isochrones"], found.Sights["clicked"], found.Sights["panned"]
	if areas.Area < 5000 || areas.Title != "Within 30 s" || !strings.Contains(areas.Legend, "15 s") || areas.Problem != "" || areas.End.N > 0 {
		t.Errorf("isochrones: %+v", areas)
	}
	if !at(clicked.Start, 600, 300) || clicked.Area == areas.Area || !at(panned.Start, 620, 310) || panned.Address != clicked.Address {
		t.Errorf("after a click: %+v\nand after dragging the map: %+v", clicked, panned)
	}
}

func TestPageOfEachProfile(t *testing.T) {
	s := serveWith(t, httpapi.Options{}, httpapi.Profile{Name: "a", Index: ladder(osm.Options{})}, httpapi.Profile{Name: "b", Index: indexOf(line(1, "s"))})
	if !strings.Contains(s.page("/"), `"profile":"a"`) || !strings.Contains(s.page("/?profile=b"), `"profile":"b"`) {
		t.Error("a page is for another profile")
	}
	s.get("/?profile=<b>").refused(t, 400, "InvalidUrl", `no profile "<b>"`)
	if roads := s.ok("/roads?profile=a&corners=-1,-1%3B1,-0.04").Roads; len(roads) != 1 || roads[0][0][1] != -0.05 {
		t.Errorf("the island has the roads %v", roads)
	}
}
