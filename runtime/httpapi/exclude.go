package httpapi

import (
	"context"
	"errors"
	"slices"
	"sync"

	salt "salt.example/salt.git/runtime"
)

var roadClasses = []struct {
	name  string
	class salt.RoadClass
}{
	{"toll", salt.Toll}, {"motorway", salt.Motorway}, {"ferry", salt.Ferry},
	{"tunnel", salt.Tunnel}, {"unpaved", salt.Unpaved}, {"steps", salt.Steps},
}

// keptExclusions bounds the memory of a dataset, since each may take that of a metric.
const keptExclusions = 8

// exclusions keeps the metrics that requests with exclude have used lately.
type exclusions struct {
	mutex  sync.Mutex
	recent []*exclusion // the latest last
}

// exclusion is a metric with some classes of road closed.
type exclusion struct {
	base    *salt.Metric
	classes salt.RoadClass
	// turn is full while a request reads or computes result.
	turn   chan struct{}
	result *salt.Metric
}

func (all *exclusions) entry(base *salt.Metric, classes salt.RoadClass) (e *exclusion) {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	if i := slices.IndexFunc(all.recent, func(e *exclusion) bool { return e.base == base && e.classes == classes }); i >= 0 {
		e = all.recent[i]
		all.recent = slices.Delete(all.recent, i, i+1)
	} else {
		e = &exclusion{base: base, classes: classes, turn: make(chan struct{}, 1)}
	}
	if len(all.recent) == keptExclusions {
		all.recent = slices.Delete(all.recent, 0, 1)
	}
	all.recent = append(all.recent, e)
	return e
}

// excluding returns a metric without the roads that the request excludes. The first
// request computes it while others wait. If that one is cancelled, the next takes over.
func (j *job) excluding(base *salt.Metric) (*salt.Metric, error) {
	if j.exclude == 0 {
		return base, nil
	}
	e := j.exclusions.entry(base, j.exclude)
	select {
	case e.turn <- struct{}{}:
		defer func() { <-e.turn }()
	case <-j.context().Done():
		return nil, j.interrupted()
	}
	if e.result != nil {
		return e.result, nil
	}
	if err := j.queue(); err != nil {
		return nil, err
	}
	defer j.leaveQueue()
	return e.compute(j.context())
}

func (e *exclusion) compute(ctx context.Context) (_ *salt.Metric, err error) {
	var changes salt.Changes
	changes.Avoid(e.classes)
	if e.result, err = e.base.With(ctx, &changes, salt.Threads(0)); errors.Is(err, salt.ErrNoClasses) {
		err = invalid(invalidValue, "Exclude needs the classes of the roads, which this file does not have")
	}
	return e.result, err
}
