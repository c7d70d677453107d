package turns

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func (o *oracle) searchListed(l *Listed, s start) costs {
	c, atHead := o.newCosts(), slices.Repeat([]int{far}, len(l.Edge))
	if !s.onEdge {
		c.junction[s.junction] = 0
	}
	for a, e := range l.Edge {
		if s.onEdge && e == s.edge {
			atHead[a] = 0
		} else if !s.onEdge && o.Tail(e) == s.junction {
			c.edge[e], atHead[a] = 0, o.weight[e]
		}
	}
	for changed := true; changed; {
		changed = false
		for t, a := range l.To {
			e, paid := l.Edge[a], atHead[l.From[t]]
			if c.edge[e] = min(c.edge[e], paid); paid+o.weight[e] < atHead[a] {
				atHead[a], changed = paid+o.weight[e], true
			}
		}
	}
	for a, e := range l.Edge {
		c.junction[o.Head(e)] = min(c.junction[o.Head(e)], atHead[a])
	}
	return c
}

func TestListEqualsSearchWithHistory(t *testing.T) {
	for seed := range uint64(500) {
		o := randomOracle(rand.New(rand.NewPCG(seed, 2)))
		o.listed = true
		l, err := List(t.Context(), &o.Graph, o.rules)
		if err != nil {
			t.Fatal(err)
		}
		for turn, from := range l.From {
			if in, out := l.Edge[from], l.Edge[l.To[turn]]; !o.Open(in) || !o.Open(out) || o.Head(in) != o.Tail(out) {
				t.Fatalf("seed %d: edges %d and %d make no turn", seed, in, out)
			}
		}
		for place := range o.junctions() + len(o.Roads) {
			got := o.places(place, func(s start) costs { return o.searchListed(l, s) })
			if want := o.places(place, o.search); !slices.Equal(got, want) {
				t.Fatalf("seed %d, from place %d:\ngot  %v\nwant %v\n%+v", seed, place, got, want, *o)
			}
		}
	}
}

func TestListCopiesOnlyWhatOneArcCannotRemember(t *testing.T) {
	ring := []Road{oneWay(0, 1), oneWay(1, 2), oneWay(2, 3), oneWay(3, 0), oneWay(2, 0)}
	for _, c := range []struct {
		name   string
		roads  []Road
		rules  []Rule
		copies []Edge
	}{
		{"a rule via a junction", ring, []Rule{{[]Edge{2, 8}, false}}, nil},
		{"a rule via a road", ring, []Rule{{[]Edge{0, 2, 8}, false}}, []Edge{2}},
		{"a zone with one entrance", []Road{oneWay(0, 1), oneWay(1, 0), local(oneWay(1, 2)), local(oneWay(2, 1))}, nil, nil},
		{"a zone with two", append(ring[:4:4], local(oneWay(2, 0))), nil, []Edge{8}},
	} {
		l, err := List(t.Context(), &Graph{c.roads, make([]bool, 4)}, c.rules)
		if err != nil {
			t.Fatal(err)
		}
		if got := l.Edge[len(c.roads):]; !slices.Equal(got, c.copies) {
			t.Errorf("%s: copies of %v, want %v", c.name, got, c.copies)
		}
	}
}
