package query

import (
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/spatial"
)

// Between returns the ids of the nodes or bends on either side of s, which lies on
// road. Where bends have no ids, those are the ends of the road.
func (s *RoadPosition) Between(ix *index.Index, road spatial.Road) (from, to string) {
	at, stretches := s.At, int(ix.Map.Stretches(road))
	if node, isNode := s.Node(); isNode {
		if at = 0; node != road.From {
			at = float64(stretches)
		}
	}
	name := func(point int, end uint32) string {
		if point > 0 && point < stretches {
			if id := ix.Map.BendName(road, point); id != "" {
				return id
			}
		}
		return ix.Name(end)
	}
	stretch := min(int(at), stretches-1)
	return name(stretch, road.From), name(stretch+1, road.To)
}
