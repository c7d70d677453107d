package httpapi_test

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/dev/testenv"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/runtime/httpapi"
)

// BenchmarkMilan runs over loopback. Each part takes turns with what it is compared to,
// so that its ratio holds on a busy machine too.
func BenchmarkMilan(b *testing.B) {
	dir := b.TempDir()
	path := filepath.Join(dir, "milan.salt")
	must(builder.Build(b.Context(), path, must(osm.Read(b.Context(), testenv.Data(b, "osm/milan.osm.pbf"), osm.Options{})), builder.Options{}))
	points := nearRoads(path, 20_000)
	web := httptest.NewServer(serveWith(b, httpapi.Options{}, httpapi.Profile{Path: path}))
	defer web.Close()
	idle := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	defer idle.Close()

	for _, options := range []string{"overview=false", "overview=simplified", "steps=true"} {
		var targets []string
		for i := 0; i < len(points); i += 2 {
			targets = append(targets, "/route/v1/driving/"+inURL(points[i], points[i+1])+"?"+options)
		}
		b.Run("route/"+options+"/net-http-client", func(b *testing.B) { compareRoutes(b, targets, standardClient(web), standardClient(idle)) })
		b.Run("route/"+options+"/bare-client", func(b *testing.B) { compareRoutes(b, targets, bareClient(b, web), bareClient(b, idle)) })
	}

	b.Run("table", func(b *testing.B) {
		list := strings.ReplaceAll(inURL(points[:1000]...), ";", "\n")
		check(os.WriteFile(filepath.Join(dir, "points.csv"), []byte("lon,lat\n"+list), 0o666))
		check(exec.Command("go", "build", "-o", dir, "salt.example/salt.git/cmd/saltq").Run())
		get := standardClient(web)
		ours, theirs := inTurns(b, func() {
			get("/table/v1/driving/" + inURL(points[:1000]...) + "?annotations=duration,distance")
		}, func() {
			saltq := exec.Command(filepath.Join(dir, "saltq"), "matrix", path, "--sources", filepath.Join(dir, "points.csv"), "--along", "distance", "--format", "csv")
			check(saltq.Run()) // it prints to the null device
		})
		b.ReportMetric(ours.Seconds()*1e3, "ms/table")
		b.ReportMetric(theirs.Seconds()*1e3, "ms/saltq")
	})
}

// nearRoads returns points within some metres of random roads.
func nearRoads(path string, n int) (points []position) {
	ix := must(salt.Open(path))
	defer ix.Close()
	info, random := must(ix.Info()), rand.New(rand.NewPCG(1, 16))
	roads, m := must(ix.Roads(info.Low, info.High, info.Roads)), must(ix.Metric(""))
	for len(points) < n {
		p := roads[random.IntN(len(roads))][0]
		p.Lat, p.Lon = round6(p.Lat+(random.Float64()-0.5)/2000), round6(p.Lon+(random.Float64()-0.5)/2000)
		if !must(must(m.Snap(p)).CutOff()) {
			points = append(points, position{p.Lon, p.Lat})
		}
	}
	return points
}

// inTurns returns the mean time of each of two functions.
func inTurns(b *testing.B, first, second func()) (_, _ time.Duration) {
	var sums [2]time.Duration
	for b.Loop() {
		for i, f := range []func(){first, second} {
			start := time.Now()
			f()
			sums[i] += time.Since(start)
		}
	}
	b.ReportMetric(0, "ns/op")
	return sums[0] / time.Duration(b.N), sums[1] / time.Duration(b.N)
}

func compareRoutes(b *testing.B, targets []string, ours, idle func(target string)) {
	const batch = 500
	batches := func(get func(string)) func() {
		next := 0
		return func() {
			for range batch {
				get(targets[next%len(targets)])
				next++
			}
		}
	}
	route, nothing := inTurns(b, batches(ours), batches(idle))
	b.ReportMetric(route.Seconds()*1e6/batch, "µs/route")
	b.ReportMetric(nothing.Seconds()*1e6/batch, "µs/nothing")
	b.ReportMetric(nothing.Seconds()/route.Seconds(), "of-the-rate")
}

func discard(r *http.Response) {
	must(io.Copy(io.Discard, r.Body))
	if r.Body.Close(); r.StatusCode != 200 {
		panic(r.Status)
	}
}

func standardClient(web *httptest.Server) func(string) {
	return func(target string) { discard(must(web.Client().Get(web.URL + target))) }
}

// bareClient does little itself, so that more of the time is the server's.
func bareClient(b *testing.B, web *httptest.Server) func(string) {
	conn := must(net.Dial("tcp", web.Listener.Addr().String()))
	b.Cleanup(func() { conn.Close() })
	reader := bufio.NewReader(conn)
	return func(target string) {
		must(fmt.Fprintf(conn, "GET %s HTTP/1.1\r\nHost: test\r\n\r\n", target))
		discard(must(http.ReadResponse(reader, nil)))
	}
}
