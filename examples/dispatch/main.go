// Dispatch sends the nearest of 1,000 moving taxis to each of ten customers.
// Halfway through, a fire closes some roads with taxis on them.
//
//	go run ./cmd/saltbuild demo
//	go run ./examples/dispatch [FILE.salt]
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"math"
	"math/rand/v2"
	"os"

	"golang.org/x/sync/errgroup"

	salt "salt.example/salt.git/runtime"
)

const taxis, customers = 1000, 10

func main() {
	log.SetFlags(0)
	path := "demo/saltmere.salt"
	if len(os.Args) > 1 {
		path = os.Args[1]
	}
	if err := run(os.Stdout, path); errors.Is(err, fs.ErrNotExist) {
		log.Fatalf("%v\nName a .salt file, or make the sample town with: go run ./cmd/saltbuild demo", err)
	} else if err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, path string) error {
	ix, err := salt.Open(path)
	if err != nil {
		return err
	}
	defer ix.Close()

	metric, err := ix.Metric("")
	if err != nil {
		return err
	}
	info, err := ix.Info()
	if err != nil {
		return err
	}
	roads, err := ix.Roads(info.Low, info.High, 10_000)
	if err != nil {
		return err
	}
	f := newFleet(ix, metric)
	drivers, callers := receiver{roads, rand.New(rand.NewPCG(1, 1))}, receiver{roads, rand.New(rand.NewPCG(2, 2))}
	moveAll := func() (err error) {
		for i := 0; err == nil && i < taxis; i++ {
			err = f.move(fmt.Sprint("taxi ", i+1), drivers.next())
		}
		return err
	}
	if err := moveAll(); err != nil {
		return err
	}

	// The taxis go on moving until the last customer has one.
	ctx, stop := context.WithCancel(context.Background())
	var group errgroup.Group
	group.Go(func() (err error) {
		for err == nil && ctx.Err() == nil {
			err = moveAll()
		}
		return err
	})
	for i := 1; err == nil && i <= customers; i++ {
		if err = f.dispatch(out, callers.next().at); err == nil && i == customers/2 {
			err = f.closeRoads(ctx, out, squareAround(callers.next().at))
		}
	}
	stop()
	return errors.Join(err, group.Wait())
}

// receiver stands in for GPS.
type receiver struct {
	roads  [][]salt.Point
	random *rand.Rand
}

// next returns a random point of a road, and a heading along the road.
func (r receiver) next() fix {
	road := r.roads[r.random.IntN(len(r.roads))]
	i, share := r.random.IntN(len(road)-1), r.random.Float64()
	a, b := road[i], road[i+1]
	if r.random.IntN(2) == 0 {
		a, b = b, a
	}
	north, east := b.Lat-a.Lat, b.Lon-a.Lon
	return fix{
		at:      salt.Point{Lat: a.Lat + north*share, Lon: a.Lon + east*share},
		heading: math.Atan2(east*math.Cos(a.Lat*math.Pi/180), north) * 180 / math.Pi,
	}
}

func squareAround(p salt.Point) []salt.Point {
	const half = 0.001 // degrees, about 100 m
	south, west, north, east := p.Lat-half, p.Lon-half, p.Lat+half, p.Lon+half
	return []salt.Point{{Lat: south, Lon: west}, {Lat: south, Lon: east}, {Lat: north, Lon: east}, {Lat: north, Lon: west}}
}
