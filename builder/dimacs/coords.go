package dimacs

import (
	"context"
	"fmt"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/coords"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// idsUpTo is a coords.Nodes with the ids from 0 to its value. Each id is its own node number.
type idsUpTo int

func (last idsUpTo) Len() int                        { return int(last) + 1 }
func (last idsUpTo) FindInt(id int64) (uint32, bool) { return uint32(id), id >= 0 && id <= int64(last) }
func (idsUpTo) FindText([]byte) (uint32, bool)       { return 0, false }

func (r *reader) readCoords(ctx context.Context, opts Options) error {
	last := max(r.promised, r.high)
	p, err := coords.Read(ctx, r.meter, opts.Coords, idsUpTo(last), coords.Options{
		Options:    table.Options{Decimal: opts.Decimal},
		NodeColumn: opts.NodeColumn, LatColumn: opts.LatColumn, LonColumn: opts.LonColumn,
	})
	if err != nil {
		return err
	}
	name := source.Name(opts.Coords)
	// A .co file may leave nodes out. But if it lacks only the highest ids, it most
	// likely belongs to a smaller graph.
	smaller := p.Promised >= 0 && p.Promised < r.high-r.low+1 && !slices.ContainsFunc(p.Points[r.low+p.Promised:], geo.Point.Known)
	if smaller || r.promised >= 0 && p.Promised > r.promised {
		return fmt.Errorf("%s: has %s, but %s has %d; they are not of the same network", name, text.Count(p.Promised, "node"), r.name, r.nodes())
	}
	// If neither node 0 nor the last node has an arc, only the positions show
	// whether the ids start at 0 or at 1.
	if p.Points[0].Known() && (r.promised < 0 || r.high < r.promised) {
		r.low = 0
	}
	for _, id := range []int{0, last} {
		if outside := id < r.low || id >= r.low+r.nodes(); outside && p.Points[id].Known() {
			return fmt.Errorf("%s: has a node %d, but the ids of %s run from %d to %d; number both from 0 or both from 1",
				name, id, r.name, r.low, r.low+r.nodes()-1)
		}
	}
	r.Points = p.Points[r.low:][:r.nodes()]
	r.system, r.Sources, r.Notes = p.System, append(r.Sources, p.Sources...), append(r.Notes, p.Notes...)
	return nil
}
