package runtime_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"salt.example/salt.git/builder"
	salt "salt.example/salt.git/runtime"
)

// village builds the network of the examples. It has a time and a distance for
// each arc, and the lane from the mill to the farm is one-way.
//
//	mill ──→── farm
//	 │          │
//	inn ────── church ────── quay
func village() *salt.Index {
	nodes := []builder.Node{
		{ID: "mill", Lat: 50.001, Lon: 1.000}, {ID: "farm", Lat: 50.001, Lon: 1.002},
		{ID: "inn", Lat: 50, Lon: 1.000}, {ID: "church", Lat: 50, Lon: 1.002}, {ID: "quay", Lat: 50, Lon: 1.004},
	}
	arcs := []builder.Arc{
		{From: "mill", To: "farm"},
		{From: "mill", To: "inn"}, {From: "inn", To: "mill"},
		{From: "farm", To: "church"}, {From: "church", To: "farm"},
		{From: "inn", To: "church"}, {From: "church", To: "inn"},
		{From: "church", To: "quay"}, {From: "quay", To: "church"},
	}
	network := must(builder.NewNetwork(nodes, arcs,
		builder.Metric{Name: "time", Unit: "s", Weights: []float64{12, 10, 10, 8, 8, 20, 20, 16, 16}},
		builder.Metric{Name: "distance", Unit: "m", Weights: []float64{144, 112, 112, 112, 112, 144, 144, 144, 144}},
	))
	var file bytes.Buffer
	must(builder.Write(context.Background(), &file, network, builder.Options{}))
	return must(salt.OpenBytes(file.Bytes()))
}

// The other examples are shorter for must, which panics on an error.
func Example() {
	ix := village() // or salt.Open("village.salt")
	defer ix.Close()

	time, err := ix.Metric("time")
	if err != nil {
		log.Fatal(err)
	}
	from, err := ix.Node("mill")
	if err != nil {
		log.Fatal(err)
	}
	to, err := ix.Snap(salt.Point{Lat: 50.0001, Lon: 1.003})
	if err != nil {
		log.Fatal(err)
	}
	cost, err := time.Cost(from, to)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cost, time.Unit())
	// Output: 28 s
}

func ExampleIndex_Snap() {
	ix := village()
	defer ix.Close()

	place := must(ix.Snap(salt.Point{Lat: 50.0001, Lon: 1.003}))
	at := must(place.Locate())
	fmt.Printf("moved %.0f m to %.4f\n", at.Distance, at.Point)

	_, err := ix.Snap(salt.Point{Lat: 50.01, Lon: 1}, salt.MaxSnap(50))
	fmt.Println(errors.Is(err, salt.ErrTooFar))
	// Output:
	// moved 11 m to {50.0000 1.0030}
	// true
}

func ExampleMetric_Cost() {
	ix := village()
	defer ix.Close()
	time, mill, farm := must(ix.Metric("time")), must(ix.Node("mill")), must(ix.Node("farm"))

	fmt.Println("there:", must(time.Cost(mill, farm)))
	fmt.Println("back:", must(time.Cost(mill, farm, salt.Reverse())))
	fmt.Println("by A*:", must(time.Cost(mill, farm, salt.Using(salt.Uni))))
	// Output:
	// there: 12
	// back: 38
	// by A*: 12
}

func ExampleMetric_Bounds() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	lower, upper, err := time.Bounds(must(ix.Node("mill")), must(ix.Node("quay")))
	fmt.Println(lower, upper, err)
	// Output: 36 36 <nil>
}

func ExampleMetric_Route() {
	ix := village()
	defer ix.Close()
	time, distance := must(ix.Metric("time")), must(ix.Metric("distance"))

	route := must(time.Route(must(ix.Node("mill")), must(ix.Node("church"))))
	for _, step := range must(route.Steps()) {
		fmt.Println(step.Node, step.Cost)
	}
	fmt.Println(route.Cost(), "s and", must(route.CostIn(distance)), "m along", must(route.Line()))
	// Output:
	// mill 0
	// farm 12
	// church 20
	// 20 s and 256 m along [{50.001 1} {50.001 1.002} {50 1.002}]
}

func ExampleMetric_RouteThrough() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	stops := []salt.Place{must(ix.Node("inn")), must(ix.Node("quay")), must(ix.Node("farm"))}
	for _, step := range must(must(time.RouteThrough(stops)).Steps()) {
		fmt.Println(step.Node, step.Cost)
	}
	// Output:
	// inn 0
	// church 20
	// quay 36
	// church 52
	// farm 60
}

func ExampleMetric_All() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	costs := must(time.All(must(ix.Node("mill"))))
	fmt.Println("halfway to the inn:", must(costs.At(must(ix.Snap(salt.Point{Lat: 50.0005, Lon: 1})))))
	err := costs.Each(func(s salt.Step) error {
		fmt.Println(s.Node, s.Cost)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// halfway to the inn: 5
	// church 20
	// farm 12
	// inn 10
	// mill 0
	// quay 36
}

func ExampleMetric_Many() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	mill, others := must(ix.Node("mill")), []salt.Place{must(ix.Node("farm")), must(ix.Node("quay"))}
	fmt.Println("from the mill:", must(time.Many(mill, others)))
	fmt.Println("to the mill:", must(time.Many(mill, others, salt.Reverse())))
	// Output:
	// from the mill: [12 36]
	// to the mill: [38 46]
}

func ExampleMetric_Pairs() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	mill, farm, quay := must(ix.Node("mill")), must(ix.Node("farm")), must(ix.Node("quay"))
	fmt.Println(must(time.Pairs([]salt.Place{mill, quay}, []salt.Place{farm, mill})))
	// Output: [12 46]
}

func ExampleMetric_Matrix() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	places := []salt.Place{must(ix.Node("mill")), must(ix.Node("farm")), must(ix.Node("quay"))}
	err := time.Matrix(context.Background(), places, places, func(source int, costs []float64) error {
		fmt.Println(source, costs) // to keep costs, copy it
		return nil
	}, salt.Threads(0))
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 [0 12 36]
	// 1 [38 0 24]
	// 2 [46 24 0]
}

func ExampleMetric_MatrixWithin() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	places := []salt.Place{must(ix.Node("mill")), must(ix.Node("farm")), must(ix.Node("quay"))}
	err := time.MatrixWithin(context.Background(), places, places, 30, func(source int, near []int, costs []float64) error {
		fmt.Println(source, near, costs)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 [0 1] [0 12]
	// 1 [1 2] [0 24]
	// 2 [1 2] [24 0]
}

func ExampleMetric_Along() {
	ix := village()
	defer ix.Close()
	along := must(must(ix.Metric("time")).Along(must(ix.Metric("distance"))))

	seconds, metres, err := along.Many(must(ix.Node("mill")), []salt.Place{must(ix.Node("farm")), must(ix.Node("quay"))})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(seconds, metres)
	// Output: [12 36] [144 400]
}

func ExampleMetric_AllFrom() {
	ix := village()
	defer ix.Close()

	names := []string{"mill", "quay"}
	costs := must(must(ix.Metric("time")).AllFrom([]salt.Place{must(ix.Node(names[0])), must(ix.Node(names[1]))}))
	err := costs.EachWithSource(func(s salt.Step, source int) error {
		if source >= 0 {
			fmt.Println(s.Node, s.Cost, "from the", names[source])
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// church 16 from the quay
	// farm 12 from the mill
	// inn 10 from the mill
	// mill 0 from the mill
	// quay 0 from the quay
}

func ExampleMetric_Range() {
	ix := village()
	defer ix.Close()
	time := must(ix.Metric("time"))

	reach := must(time.Range(must(ix.Node("quay")), 20))
	err := reach.Each(func(s salt.Step) error {
		fmt.Println(s.Node, s.Cost)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(must(reach.Lines())), "roads, in whole or in part")
	for _, area := range must(reach.Areas(10, 20)) {
		fmt.Println(len(area), "polygon")
	}
	// Output:
	// quay 0
	// church 16
	// 3 roads, in whole or in part
	// 1 polygon
	// 1 polygon
}

func ExampleMetric_Nearest() {
	ix := village()
	defer ix.Close()
	time, customer := must(ix.Metric("time")), must(ix.Node("mill"))

	taxis := ix.NewObjects()
	for id, node := range map[string]string{"red": "farm", "green": "church", "blue": "quay"} {
		if err := taxis.Put(id, must(ix.Node(node))); err != nil {
			log.Fatal(err)
		}
	}
	// Reverse ranks them by the drive to the customer, not from there.
	fmt.Println(must(time.Nearest(customer, taxis, 2, salt.Reverse())))

	if err := taxis.Put("blue", must(ix.Node("inn"))); err != nil {
		log.Fatal(err)
	}
	fmt.Println(must(time.Nearest(customer, taxis, 2, salt.Reverse())))
	// Output:
	// [{green 30} {red 38}]
	// [{blue 10} {green 30}]
}

func ExampleMetric_With() {
	ix := village()
	defer ix.Close()
	time, mill, quay := must(ix.Metric("time")), must(ix.Node("mill")), must(ix.Node("quay"))

	var changes salt.Changes
	changes.SetCost("mill", "farm", math.Inf(1)) // closed
	changes.SetCost("church", "quay", 60)        // jammed
	now := must(time.With(context.Background(), &changes))

	fmt.Println("now:", must(now.Cost(mill, quay)))
	fmt.Println("usually:", must(time.Cost(mill, quay)))
	// Output:
	// now: 90
	// usually: 36
}
