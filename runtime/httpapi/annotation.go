package httpapi

import (
	"errors"
	"math"
	"slices"
	"strings"

	salt "salt.example/salt.git/runtime"
)

// annotations is a set of the lists that an Annotation object may have.
type annotations uint8

const (
	annotateNodes annotations = 1 << iota
	annotateDistance
	annotateDuration
	annotateWeight
	annotateSpeed
	annotateDatasources
	annotateAll annotations = 1<<iota - 1
)

var annotationNames = map[string]annotations{
	"nodes": annotateNodes, "distance": annotateDistance, "duration": annotateDuration, "weight": annotateWeight,
	"speed": annotateSpeed, "datasources": annotateDatasources, "true": annotateAll, "false": 0,
}

func parseAnnotations(list string) (set annotations, err error) {
	for name := range strings.SplitSeq(list, ",") {
		a, ok := annotationNames[name]
		if !ok {
			return 0, errors.New("true, false, or some of nodes, distance, duration, weight, speed and datasources")
		}
		set |= a
	}
	return set, nil
}

func (j *job) writeAnnotation(l *leg) error {
	out := j.out
	list := func(a annotations, key string, value func(segment totals) float64) {
		if j.annotations&a != 0 {
			out.openArray(key)
			for i := 1; i < len(l.driven); i++ {
				out.number("", value(l.driven[i].minus(l.driven[i-1])))
			}
			out.closeArray()
		}
	}
	out.openObject("annotation")
	list(annotateDistance, "distance", func(t totals) float64 { return t.distance })
	list(annotateDuration, "duration", func(t totals) float64 { return t.duration })
	list(annotateWeight, "weight", func(t totals) float64 { return t.weight })
	var speed float64 // a segment that takes no time keeps the speed of the one before
	list(annotateSpeed, "speed", func(t totals) float64 {
		if t.duration > 1e-6 {
			speed = math.Round(t.distance/t.duration*10) / 10
		}
		return speed
	})
	list(annotateDatasources, "datasources", func(totals) float64 { return 0 })
	if j.annotations&annotateDatasources != 0 {
		out.literal("metadata", `{"datasource_names":["salt"]}`)
	}
	if j.annotations&annotateNodes != 0 {
		ids, err := j.nodesOf(l)
		if err != nil {
			return err
		}
		out.nodes(ids)
	}
	out.closeObject()
	return nil
}

// nodesOf lists the ids of a leg's points. A coordinate between two nodes takes the id of
// the one beyond it, so that a segment has the pair of ids that a file of speeds would name.
func (j *job) nodesOf(l *leg) (ids []string, err error) {
	ids = slices.Clone(l.nodes)
	for _, i := range append(l.passed, 0, len(ids)-1) {
		next := i - 1
		if i == 0 {
			next = 1
		}
		if ids[i] == "" && err == nil {
			ids[i], err = j.nodeBeyond(l.line[i], l.line[next], l.nodes[next])
		}
	}
	return ids, err
}

// nodeBeyond returns the node next to end that lies away from the route's next point.
func (j *job) nodeBeyond(end, next salt.Point, nextNode string) (string, error) {
	places, err := j.weight.NearestRoads(end, 1)
	if err != nil {
		return "", err
	}
	a, b, err := places[0].Between()
	if err != nil || nextNode == b {
		return a, err
	} else if nextNode == a {
		return b, nil
	}
	node, err := j.ix.Node(a)
	if err != nil {
		return "", err
	}
	at, err := node.Locate()
	if metresBetween(at.Point, end) <= metresBetween(at.Point, next) {
		return a, err
	}
	return b, err
}
