package httpapi

import (
	"errors"
	"math"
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
			for i := 1; i < len(l.running); i++ {
				out.number("", value(l.running[i].minus(l.running[i-1])))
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
		if err := j.nameEnds(l); err != nil {
			return err
		}
		out.nodes(l.nodes)
	}
	out.closeObject()
	return nil
}

// nameEnds gives an end of the leg that lies between two nodes the id of the one beyond
// it. Then each segment lies between a pair of ids that a file of speeds can name.
func (j *job) nameEnds(l *leg) (err error) {
	last := len(l.line) - 1
	if l.nodes[0] == "" {
		l.nodes[0], err = j.nodeBeyond(l.line[0], l.line[1], l.nodes[1])
	}
	if l.nodes[last] == "" && err == nil {
		l.nodes[last], err = j.nodeBeyond(l.line[last], l.line[last-1], l.nodes[last-1])
	}
	return err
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
