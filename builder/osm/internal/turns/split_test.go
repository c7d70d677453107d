package turns

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func (o *oracle) searchPlain(p *Plain, s start) costs {
	c, best := o.newCosts(), slices.Repeat([]int{far}, len(p.Junction))
	for v, j := range p.Junction {
		if !s.onEdge && j == s.junction {
			best[v] = 0
		}
	}
	for a, e := range p.Edge {
		if s.onEdge && e == s.edge {
			best[p.Head[a]] = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for a, e := range p.Edge {
			c.edge[e] = min(c.edge[e], best[p.Tail[a]])
			if cost := best[p.Tail[a]] + o.weight[e]; cost < best[p.Head[a]] {
				best[p.Head[a]], changed = cost, true
			}
		}
	}
	for v, j := range p.Junction {
		c.junction[j] = min(c.junction[j], best[v])
	}
	return c
}

func TestSplitEqualsSearchWithHistory(t *testing.T) {
	for seed := range uint64(500) {
		o := randomOracle(rand.New(rand.NewPCG(seed, 1)))
		p, err := Split(t.Context(), &o.Graph, o.rules)
		if err != nil {
			t.Fatal(err)
		}
		for a, e := range p.Edge {
			if !o.Open(e) || p.Junction[p.Tail[a]] != o.Tail(e) || p.Junction[p.Head[a]] != o.Head(e) {
				t.Fatalf("seed %d: arc %d is not on edge %d", seed, a, e)
			}
		}
		for place := range o.junctions() + len(o.Roads) {
			got := o.places(place, func(s start) costs { return o.searchPlain(p, s) })
			if want := o.places(place, o.search); !slices.Equal(got, want) {
				t.Fatalf("seed %d, from place %d:\ngot  %v\nwant %v\n%+v", seed, place, got, want, *o)
			}
		}
	}
}

func twoWay(a, b uint32) Road { return Road{Ends: [2]uint32{a, b}, Open: [2]bool{true, true}} }
func oneWay(a, b uint32) Road { return Road{Ends: [2]uint32{a, b}, Open: [2]bool{true, false}} }

func local(r Road) Road {
	r.NoThrough = [2]bool{true, true}
	return r
}

func TestFewCopies(t *testing.T) {
	for _, c := range []struct {
		name  string
		roads []Road
		rules []Rule
		want  string // the junction of each vertex
	}{
		{"no rules", []Road{twoWay(0, 1), twoWay(1, 2), twoWay(2, 3)}, nil, "[0 1 2 3]"},
		{"a private drive", []Road{twoWay(0, 1), local(twoWay(1, 2)), local(twoWay(2, 3))}, nil, "[0 1 2 3]"},
		{"a rule that bans nothing", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(2, 3)}, []Rule{{[]Edge{0, 2}, true}}, "[0 1 2 3]"},
		{"a ban between one-ways", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(1, 3), oneWay(3, 1)}, []Rule{{[]Edge{0, 2}, false}}, "[0 1 1 2 3]"},
		{"two bans alike", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(1, 3), oneWay(3, 1)}, []Rule{{[]Edge{0, 2}, false}, {[]Edge{6, 2}, false}}, "[0 1 1 2 3]"},
		{"each way in has its way out", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(1, 3), oneWay(3, 1)}, []Rule{{[]Edge{0, 2}, false}, {[]Edge{6, 4}, false}}, "[0 1 1 2 3]"},
	} {
		p, err := Split(t.Context(), &Graph{c.roads, make([]bool, 4)}, c.rules)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(p.Junction); got != c.want {
			t.Errorf("%s: vertices at %s, want %s", c.name, got, c.want)
		}
	}
}

func TestTangledGraphIsRefused(t *testing.T) {
	const spokes = 3000
	g := &Graph{Gates: make([]bool, spokes+1)}
	var rules []Rule
	for r := range uint32(spokes) {
		g.Roads = append(g.Roads, twoWay(r+1, 0))
		rules = append(rules, Rule{[]Edge{Along(r), Along((r + 1) % spokes).Reverse()}, true})
	}
	if _, err := Split(t.Context(), g, rules); !errors.Is(err, ErrTangled) {
		t.Errorf("Split: got %v", err)
	}
	if _, err := List(t.Context(), g, rules); !errors.Is(err, ErrTangled) {
		t.Errorf("List: got %v", err)
	}
}
