package traffic

import (
	"errors"
	"fmt"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network/change"
)

// ErrNoClasses means that a file does not say which roads are of which class.
var ErrNoClasses = errors.New("the file does not have the classes of its roads")

func (r *resolver) avoid(avoid change.Avoid) error {
	roads := &r.ix.Map
	switch {
	case avoid.Classes != 0 && !isOSM(r.ix):
		return fmt.Errorf("%w, which come only from OpenStreetMap", ErrNoClasses)
	case avoid.Classes != 0 && r.ix.Streets.Len() == 0:
		return fmt.Errorf("%w, since an earlier release wrote it; build it again", ErrNoClasses)
	case len(avoid.Areas) > 0 && roads.Roads.Len() == 0:
		return errors.New("the network has no coordinates, so no area can be avoided; build it with Options.Coords")
	}
	for number := 0; avoid.Classes != 0 && number < roads.Roads.Len(); number++ {
		if road := roads.Road(uint32(number)); r.ix.ClassOfRoad(road)&avoid.Classes != 0 {
			r.closeRoad(road)
		}
	}
	var line []geo.Point
	for i, polygon := range avoid.Areas {
		a, err := newArea(polygon, roads.Planar)
		if err != nil {
			return fmt.Errorf("area %d to avoid: %w", i+1, err)
		}
		for _, number := range roads.Within(a.corners()) {
			road := roads.Road(number)
			if line = roads.Points(line[:0], road); a.meets(line) {
				r.closeRoad(road)
			}
		}
	}
	return nil
}

func (r *resolver) closeRoad(road spatial.Road) {
	for _, directed := range index.Directions(road) {
		r.ix.ArcsAlong(directed, func(_ uint32, e overlay.Edge) { r.commit(r.wholeArc(directed, e.Arc, overlay.Inf)) })
	}
}
