package traffic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/network/unit"
)

// applyRows applies the rows of each part, and then closes again what any of them left closed.
func (r *resolver) applyRows(rows []change.Row) (skipped []Skipped, err error) {
	if err := r.checkWays(rows); err != nil {
		return nil, err
	}
	for first, end := 0, 0; first < len(rows); first = end {
		for end < len(rows) && rows[end].Part == rows[first].Part {
			end++
		}
		if err := r.refuseTurns(rows[first:end]); err != nil {
			return nil, err
		}
		more, err := r.applyPart(rows, first, end)
		if err != nil {
			return nil, err
		}
		if len(more) == end-first && !r.SkipInvalid {
			return nil, fmt.Errorf("no change matches the network, so none was made; %w", more[0].Err())
		}
		skipped = append(skipped, more...)
		r.endPart(rows[first].Part != 0)
	}
	return skipped, nil
}

// refuseTurns refuses rows whose speeds are all the ids of the next node, as they are in
// OSRM's file of turn penalties. The reader can tell that only where ids are large.
func (r *resolver) refuseTurns(rows []change.Row) error {
	column := rows[0].Column
	if column == nil || !column.MaybeTurns || !isOSM(r.ix) {
		return nil
	}
	joined := func(from, to string) bool {
		return r.findEdits(&change.Row{From: from, To: to, Unit: unit.KMH}) == nil
	}
	turns := 0
	for i := range rows {
		row := &rows[i]
		switch {
		case !joined(row.From, row.To):
		case !joined(row.To, decimal.String(row.Value)):
			return nil
		default:
			turns++
		}
	}
	if turns == 0 {
		return nil
	}
	return fmt.Errorf("%s: each speed is the id of the next node, so this looks like OSRM's file of turn penalties, which SALT does not read; if they are speeds, leave out the fourth column", column.File)
}

// applyPart applies each row from first up to end, whole or not at all.
func (r *resolver) applyPart(rows []change.Row, first, end int) (skipped []Skipped, err error) {
	for i := first; i < end; i++ {
		row := &rows[i]
		// Rows that share a column and a unit suit the metric or do not, all alike.
		if i == 0 || row.Column != rows[i-1].Column || row.Unit != rows[i-1].Unit {
			err := r.checkUnit(row)
			if err != nil && row.Part != 0 && row.Column != nil {
				err = fmt.Errorf("%s: %w", row.Column.File, err)
			}
			if err != nil {
				return nil, err
			}
		}
		if cause := r.applyRow(row); cause != nil {
			s := Skipped{i, row, cause}
			if cause != ErrNoSuchArc && !r.SkipInvalid {
				return nil, s.Err()
			}
			skipped = append(skipped, s)
		}
	}
	return skipped, nil
}

// findEdits fills r.edits with what a row would set.
func (r *resolver) findEdits(row *change.Row) error {
	switch {
	case math.IsNaN(row.Value) || row.Value < 0 || row.IsSpeed() && math.IsInf(row.Value, 1):
		return fmt.Errorf("%v cannot be a cost or a speed", row.Value)
	case row.ByWay() && !row.IsSpeed():
		return errors.New("a way takes a speed, and no cost")
	case row.Direction > change.Backward:
		return fmt.Errorf("%d is not a direction", row.Direction)
	}
	if r.edits = r.edits[:0]; row.ByWay() {
		r.editWay(row)
	} else if err := r.editBetweenNodes(row); err != nil {
		return err
	}
	if len(r.edits) == 0 {
		return ErrNoSuchArc
	}
	return nil
}

func (r *resolver) applyRow(row *change.Row) error {
	if err := r.findEdits(row); err != nil {
		return err
	}
	var given uint32
	for _, e := range r.edits {
		given = max(given, e.given)
	}
	if r.TooHeavy > 0 && given >= r.TooHeavy {
		return fmt.Errorf("%w: the value %v makes too large a cost", overlay.ErrOverflow, row.Value)
	}
	r.heaviest = max(r.heaviest, given)
	for _, e := range r.edits {
		r.commit(e)
		r.markLive(e)
		if row.Part != 0 {
			r.track(e, closes(row))
		}
	}
	return nil
}

func (r *resolver) editBetweenNodes(row *change.Row) error {
	from, okFrom := r.locate(row.From)
	to, okTo := r.locate(row.To)
	if !okFrom || !okTo {
		return nil
	}
	if row.IsSpeed() && r.editAlongWay(row, from, to) {
		return nil
	}
	if from.isBend() || to.isBend() {
		r.editAtBend(row, from, to)
		return nil
	}
	for _, tail := range r.ix.VerticesOf(from.number) {
		for _, e := range r.ix.Topology.EdgesOf(overlay.Forward, tail) {
			if r.ix.NodeOf(e.To) != to.number {
				continue
			}
			switch road := r.ix.RoadOfArc(e.Arc, tail, e.To); {
			case !row.IsSpeed():
				r.edits = append(r.edits, r.wholeArc(road, e.Arc, r.cost(row)))
			case !isOSM(r.ix):
				weight, err := r.timeOnArc(row, road, e.Arc)
				if err != nil {
					return err
				}
				r.edits = append(r.edits, r.wholeArc(road, e.Arc, weight))
			case road.Shape != 0 && r.ix.Map.Stretches(road.Road) == 1:
				r.editStretches(row, road, 0, 1)
			}
		}
	}
	return nil
}

// checkWays refuses rows that name ways if the file has none.
func (r *resolver) checkWays(rows []change.Row) error {
	switch {
	case !slices.ContainsFunc(rows, func(row change.Row) bool { return row.ByWay() }):
		return nil
	case !isOSM(r.ix):
		return errors.New("the changes name ways, and the network is not from OpenStreetMap; name each arc by its two nodes")
	case !r.ix.Streets.HasWayIDs():
		return errors.New("the changes name ways, and the file has no way ids, since an earlier release wrote it; build it again")
	}
	return nil
}

// editWay sets the speed on the roads of a way, which run in the way's direction.
func (r *resolver) editWay(row *change.Row) {
	numbers := r.ix.RoadsOfWay(row.Way)
	for _, number := range numbers {
		r.ix.Map.PrefetchLine(number)
		r.ix.PrefetchRoad(number)
	}
	for _, number := range numbers {
		both := index.Directions(r.ix.Map.Road(number))
		arcs, single := r.ix.OnlyArcs(both[0].Road)
		for i, road := range both {
			switch stretches := r.ix.Map.Stretches(road.Road); {
			case row.Direction != change.Both && road.Against != (row.Direction == change.Backward):
			case !single:
				r.editStretches(row, road, 0, stretches)
			case arcs[i].Arc != overlay.NoArc:
				r.editArcs(row, road, []uint32{arcs[i].Arc}, 0, stretches)
			}
		}
	}
}
