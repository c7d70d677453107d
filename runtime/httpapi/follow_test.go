package httpapi_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/errgroup"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/runtime/httpapi"
)

func skipOnWindows(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows replaces no file that is mapped")
	}
}

// syncLog is a log that a test may read while it is written.
type syncLog struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (l *syncLog) Write(p []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.Write(p)
}

// take returns the lines since the last call.
func (l *syncLog) take() []string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	defer l.text.Reset()
	return slices.Collect(strings.Lines(l.text.String()))
}

func TestFollowsItsFile(t *testing.T) {
	skipOnWindows(t)
	withWeight := func(weight float64) []byte { return fileOf(line(weight, "s")) }
	damaged := withWeight(9)
	damaged[len(damaged)/2] ^= 1
	noPositions := fileOf(must(builder.NewNetwork(nil, []builder.Arc{{From: "a", To: "b"}}, builder.Metric{Name: "t", Weights: []float64{1}})))

	for _, mmap := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			path, log := filepath.Join(t.TempDir(), "line.salt"), new(syncLog)
			overwrite := func(content []byte) { check(os.WriteFile(path, content, 0o666)) }
			rename := func(content []byte) {
				check(os.WriteFile(path+".new", content, 0o666))
				check(os.Rename(path+".new", path))
			}
			rename(withWeight(1))
			s := serveWith(t, httpapi.Options{Mmap: mmap, Log: slog.New(slog.NewTextHandler(log, nil))}, httpapi.Profile{Path: path})
			expect := func(seconds float64, stale bool, logged string) {
				t.Helper()
				time.Sleep(time.Second) // on the test's own clock
				synctest.Wait()
				got, lines := s.route(alongLine).Duration, log.take()
				if got != seconds || s.ok("/health").Files[0].Stale != stale || len(lines) != 1 || !strings.Contains(lines[0], logged) {
					t.Fatalf("with Mmap %v: %g s, %s and the log %q", mmap, got, s.ok("/health").text, lines)
				}
			}
			rename(withWeight(2))
			expect(4, false, "serving a new file")
			rename(damaged)
			expect(4, true, "damaged")
			rename(noPositions)
			expect(4, true, "no latitudes")
			check(os.Remove(path))
			expect(4, true, "no such file")
			rename(withWeight(3))
			expect(6, false, "serving a new file")

			next := withWeight(4)
			if overwrite(next[:len(next)/2]); mmap {
				time.Sleep(time.Second)
				synctest.Wait()
				s.get("/route/v1/x/"+alongLine).refused(t, 503, "Unavailable", "being overwritten")
				s.get("/health").refused(t, 503, "Unavailable", "being overwritten")
				log.take()
			} else {
				expect(6, true, "cannot use the new file")
			}
			overwrite(next)
			expect(8, false, "serving a new file")
		})
	}
}

// loadTest has a grid whose weights change with each version of its file.
type loadTest struct {
	url    string
	client *http.Client
	points []position
	// costs[v][i][k] is Dijkstra's answer from point i to point k in version v.
	costs [][][]float64
	// The file is at least at version oldest for new requests, and at most at newest.
	oldest, newest    atomic.Int64
	answered, refused atomic.Int64
}

const loadSide, loadUpdates, answersPerVersion = 20, 20, 100

func loadArcs(version int) (arcs []oracle.Arc) {
	random := rand.New(rand.NewPCG(uint64(version), 16))
	for node := range loadSide * loadSide {
		for _, next := range []int{node + 1, node + loadSide} {
			if next < loadSide*loadSide && (next != node+1 || next%loadSide != 0) {
				arcs = append(arcs, oracle.Arc{From: node, To: next, Weight: float64(1 + random.IntN(99))}, oracle.Arc{From: next, To: node, Weight: float64(1 + random.IntN(99))})
			}
		}
	}
	return arcs
}

// ask sends a request. It returns false if the server is at its limit.
func (l *loadTest) ask(target string) (a answer, answered bool, err error) {
	r, err := l.client.Get(l.url + target)
	if err == nil {
		a, err = readAnswer(r)
	}
	switch {
	case err != nil:
		return a, false, fmt.Errorf("%.200s: %w", target, err)
	case a.status == 503 && a.Code == "Busy":
		l.refused.Add(1)
		return a, false, nil
	case a.status != 200 && a.status != 400:
		return a, false, fmt.Errorf("%.200s: %s", target, a.text)
	}
	l.answered.Add(1)
	return a, true, nil
}

// validRequest asks for a route or a table, which must be right for one version throughout.
func (l *loadTest) validRequest(random *rand.Rand) error {
	chosen, service := random.Perm(len(l.points))[:4], []string{"route", "table"}[random.IntN(2)]
	var points []position
	for _, i := range chosen {
		points = append(points, l.points[i])
	}
	oldest := l.oldest.Load()
	a, answered, err := l.ask("/" + service + "/v1/x/" + inURL(points...) + "?annotations=duration,distance")
	if !answered {
		return err
	}
	for _, costs := range l.costs[oldest : l.newest.Load()+1] {
		right := a.Code == "Ok"
		for i := 1; right && i < len(chosen); i++ {
			if want := costs[chosen[i-1]][chosen[i]]; service == "route" {
				right = a.Routes[0].Legs[i-1].Duration == want
			} else {
				right = cell(a.Durations[i-1][i]) == want
			}
		}
		if right {
			return nil
		}
	}
	return fmt.Errorf("no version from %d on gives %s", oldest, a.text)
}

// damagedRequest changes a few bytes of a request.
func (l *loadTest) damagedRequest(random *rand.Rand) error {
	const alphabet = "0123456789,;.-e&=?/()_~a"
	seeds := []string{
		"route/v1/x/" + inURL(l.points[:3]...) + "?" + everything + "&bearings=90,45;;&waypoints=0;2",
		"table/v1/x/" + inURL(l.points[:5]...) + "?sources=0;1&fallback_speed=5&radiuses=;;9;;",
		"nearest/v1/x/" + inURL(l.points[0]) + "?number=10", "isochrone/v1/x/" + inURL(l.points[0]) + "?limits=60",
		"route/v1/x/polyline(_atqG_evi@_X_X)", refusals[random.IntN(len(refusals))].url[1:],
	}
	target := []byte(seeds[random.IntN(len(seeds))])
	for range random.IntN(4) {
		if i := 1 + random.IntN(len(target)-1); !bytes.Contains(target[max(i-2, 0):i+1], []byte("%")) { // the client refuses a broken escape
			target[i] = alphabet[random.IntN(len(alphabet))]
		}
	}
	if bytes.Contains(target, []byte("%zz")) {
		return nil
	}
	_, _, err := l.ask("/" + string(target))
	return err
}

// hangUp leaves in the middle of a request, or before the answer to a large one.
func (l *loadTest) hangUp(random *rand.Rand) error {
	body := `{"annotations": true, "coordinates": [[` + strings.ReplaceAll(inURL(slices.Repeat(l.points, 12)...), ";", "],[") + `]]}`
	request := fmt.Sprintf("POST /table/v1/x HTTP/1.1\r\nHost: test\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
	conn, err := net.Dial("tcp", strings.TrimPrefix(l.url, "http://"))
	if err != nil {
		return err
	}
	io.WriteString(conn, request[:min(random.IntN(2*len(request)), len(request))]) // a busy server may hang up first
	time.Sleep(time.Duration(random.IntN(20)) * time.Millisecond)
	return conn.Close()
}

// memoryInUse returns the bytes of the heap, and on Linux the mappings of files in a folder.
func memoryInUse(dir string) (heap uint64, mappings int) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&stats)
	maps, _ := os.ReadFile("/proc/self/maps")
	return stats.HeapAlloc, bytes.Count(maps, []byte(dir))
}

func TestLoadWithUpdates(t *testing.T) {
	skipOnWindows(t)
	const nodes = loadSide * loadSide
	l, chosen := &loadTest{costs: make([][][]float64, loadUpdates+2)}, rand.New(rand.NewPCG(1, 16)).Perm(nodes)[:20]
	for _, node := range chosen {
		l.points = append(l.points, gridPoint(node, loadSide))
	}
	for version := 1; version < len(l.costs); version++ {
		graph := oracle.New(nodes, loadArcs(version), false)
		for _, from := range chosen {
			all := graph.Costs(from)
			var row []float64
			for _, to := range chosen {
				row = append(row, all[to])
			}
			l.costs[version] = append(l.costs[version], row)
		}
	}
	dir, log := t.TempDir(), new(syncLog)
	path := filepath.Join(dir, "grid.salt")
	must(builder.Build(t.Context(), path, gridNetwork(nodes, loadSide, loadArcs(1), "s", "m"), builder.Options{}))
	// With Mmap, a file that is never closed shows among the mappings.
	s := serveWith(t, httpapi.Options{Mmap: true, MaxInFlight: 4, Log: slog.New(slog.NewTextHandler(log, nil))}, httpapi.Profile{Path: path})
	web := httptest.NewServer(s)
	defer web.Close()
	l.url, l.client = web.URL, &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 8}}
	l.oldest.Store(1)
	l.newest.Store(1)

	// underLoad makes updates while clients are at work.
	underLoad := func(updates int) {
		running, stop := context.WithCancel(t.Context())
		clients, ctx := errgroup.WithContext(running)
		for i, act := range []func(*rand.Rand) error{l.validRequest, l.validRequest, l.validRequest, l.damagedRequest, l.hangUp} {
			random := rand.New(rand.NewPCG(uint64(i), uint64(l.newest.Load())))
			clients.Go(func() (err error) {
				for ; ctx.Err() == nil && err == nil; time.Sleep(time.Millisecond) {
					err = act(random)
				}
				return err
			})
		}
		var err error
		for i := 0; i < updates && err == nil; i++ {
			var changes salt.Changes
			version := l.newest.Add(1)
			for _, a := range loadArcs(int(version)) {
				changes.SetCost(fmt.Sprint(a.From), fmt.Sprint(a.To), a.Weight)
			}
			_, err = builder.Update(ctx, path, &changes, builder.UpdateOptions{})
			for ; err == nil && s.ok("/health").Files[0].Version != int(version); err = ctx.Err() {
				time.Sleep(10 * time.Millisecond)
			}
			l.oldest.Store(version)
			for enough := l.answered.Load() + answersPerVersion; err == nil && l.answered.Load() < enough; err = ctx.Err() {
				time.Sleep(10 * time.Millisecond)
			}
		}
		stop()
		if err := errors.Join(clients.Wait(), err); err != nil {
			t.Fatal(err)
		}
	}
	underLoad(loadUpdates / 4)
	before, _ := memoryInUse(dir)
	underLoad(loadUpdates - loadUpdates/4)
	web.Close() // waits for the requests of clients that left
	after, mappings := memoryInUse(dir)

	t.Logf("%d answers and %d refusals; the heap went from %d to %d bytes", l.answered.Load(), l.refused.Load(), before, after)
	if after > before+256<<10 || mappings > 1 {
		t.Errorf("memory grew, or %d files are mapped", mappings)
	}
	if lines := log.take(); len(lines) != loadUpdates || strings.Count(strings.Join(lines, ""), "serving a new file") != loadUpdates {
		t.Errorf("the log is %q", lines)
	}
}
