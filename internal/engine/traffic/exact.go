package traffic

import (
	"errors"
	"maps"

	"salt.example/salt.git/internal/network/change"
)

// restore takes every weight and stretch cost from a stored version.
func (r *resolver) restore(exact *change.Exact) error {
	foreign := errors.New("the changes were made for another network")
	if exact.Fingerprint != r.ix.Meta.Fingerprint || len(exact.Metrics) != len(r.ix.Metrics) {
		return foreign
	}
	to := exact.Metrics[r.m.Number]
	if len(to.Arcs) != r.ix.Topology.Arcs() || !r.ix.Fits(change.Delta{Stretches: to.Stretches}) {
		return foreign
	}
	r.all = to.Arcs
	for key := range r.m.AllStretches() {
		r.stretches[key] = nil
	}
	maps.Copy(r.stretches, to.Stretches)
	return nil
}
