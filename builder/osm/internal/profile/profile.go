// Package profile says what OpenStreetMap's tags mean for a car, a bike or a
// walker. A profile is data; the rules that read it are the same for all.
package profile

import (
	"fmt"
	"strings"
)

// Profile is one way of travelling. Speeds are in km/h.
type Profile struct {
	Name string
	// modes names the traveller as tags do, most specific first.
	modes []string
	// roads gives the speed on each highway that is open by default.
	roads map[string]float64
	// others gives it on those that an access tag must open.
	others map[string]float64
	// ferry is the speed of a ferry that states no duration.
	ferry float64
	// surfaces caps the speed.
	surfaces map[string]float64
	// passable lists the barriers that do not block.
	passable []string
	// vehicle is bound by one-ways, turn restrictions and speed limits, and does
	// not follow the outline of an area.
	vehicle bool
	// motor may use a motorroad, and needs an access tag that names it to use a
	// way built for others.
	motor bool
	// contraflow may go against a one-way on a cycleway=opposite*.
	contraflow bool

	// The keys that speak of this traveller, most specific first.
	accessKeys, onewayKeys, restrictionKeys, tollKeys []string
	directionKeys                                     [2][]string
}

// Named returns a profile. The empty name stands for the default.
func Named(name string) (*Profile, error) {
	if name == "" {
		return all[0], nil
	}
	var names []string
	for _, p := range all {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	return nil, fmt.Errorf("unknown profile %q; the profiles are %s", name, strings.Join(names, ", "))
}

var directions = [2]string{":forward", ":backward"}

func withKeys(p Profile) *Profile {
	keys := func(prefix, general string) (keys []string) {
		for _, mode := range p.modes {
			keys = append(keys, prefix+mode)
		}
		if general != "" {
			keys = append(keys, general)
		}
		return keys
	}
	p.accessKeys, p.onewayKeys = keys("", "access"), keys("oneway:", "")
	p.tollKeys = keys("toll:", "toll")
	if p.vehicle {
		p.onewayKeys, p.restrictionKeys = keys("oneway:", "oneway"), keys("restriction:", "restriction")
	}
	for _, key := range p.accessKeys {
		for d, suffix := range directions {
			p.directionKeys[d] = append(p.directionKeys[d], key+suffix, key)
		}
	}
	return &p
}
