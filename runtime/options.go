package runtime

import (
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/parallel"
)

// Option adjusts a call. Each call says which options it accepts, and ignores the others.
type Option struct {
	// By value, so that passing an Option allocates nothing.
	apply func(settings) settings
}

type settings struct {
	dir       overlay.Dir
	algorithm Algorithm
	preload   bool
	checks    Checks
	threads   int
	reuse     *Costs
	snap      query.SnapOptions
	approach  query.Approach
	noUTurn   bool
	progress  func(stage string, done, total int64)
	unmatched func(error)
	invalid   func(error)
}

func applyOptions(opts []Option) settings {
	s := settings{threads: 1, snap: query.SnapOptions{Within: 1000, MaxMove: 150, HeadingRange: 45}}
	for _, o := range opts {
		if o.apply != nil {
			s = o.apply(s)
		}
	}
	return s
}

func (s settings) job() index.Job { return index.Job{Threads: s.threads, Progress: s.progress} }

// Reverse makes any query find the costs to its first place or places, and not
// from them.
func Reverse() Option {
	return Option{func(s settings) settings { s.dir = overlay.Reverse; return s }}
}

// Algorithm is a way of answering a query. All give the same costs.
type Algorithm int

const (
	// Auto is the fastest: the cell tables, or for Nearest a choice by density.
	Auto = Algorithm(search.Auto)
	// Uni is A* with landmark bounds on the overlay, for Cost and Route.
	Uni = Algorithm(search.Uni)
	// Bi is Uni from both ends.
	Bi = Algorithm(search.Bi)
	// CRP is Bi without landmarks.
	CRP = Algorithm(search.CRP)
	// Dijkstra is the plain search, for Cost, Route and Nearest.
	Dijkstra = Algorithm(search.Dijkstra)
	// SALT is the paper's SALT-kNN, for Nearest.
	SALT = Algorithm(search.SALT)
)

// Using picks the algorithm of Cost, Route or Nearest.
func Using(a Algorithm) Option {
	return Option{func(s settings) settings { s.algorithm = a; return s }}
}

// Threads lets the calls that heed it use n goroutines, or every core if n
// is 0. The default is 1.
func Threads(n int) Option {
	return Option{func(s settings) settings { s.threads = parallel.Threads(n); return s }}
}

// Reuse has All or AllFrom overwrite and return an earlier result, unless that is nil, in
// place of taking new memory. Nothing else may use the result meanwhile.
func Reuse(earlier *Costs) Option {
	return Option{func(s settings) settings { s.reuse = earlier; return s }}
}

// MaxSnap sets how far from a road Snap accepts a point: in metres, or in a
// planar network's own unit. The default is 1000.
func MaxSnap(distance float64) Option {
	return Option{func(s settings) settings { s.snap.Within = distance; return s }}
}

// MaxMove sets how much farther than its own road Snap may move a point on an
// island, to reach the main network. The unit is that of [MaxSnap], and the
// default is 150.
func MaxMove(distance float64) Option {
	return Option{func(s settings) settings { s.snap.MaxMove = distance; return s }}
}

// Addresses says that the points of Snap or NearestRoads are doors, not vehicles. None
// goes to a motorway or its ramp, unless no other road is within [MaxSnap]. Only files
// from OpenStreetMap know which roads those are.
func Addresses() Option {
	return Option{func(s settings) settings { s.snap.Addresses = true; return s }}
}

// Heading gives Snap or NearestRoads a direction of travel, in degrees clockwise
// from north. Trips then leave and reach the place in that direction.
func Heading(degrees float64) Option {
	return Option{func(s settings) settings { s.snap.HasHeading, s.snap.Heading = true, degrees; return s }}
}

// HeadingRange sets by how many degrees a road may differ from a [Heading], to
// either side. The default is 45.
func HeadingRange(degrees float64) Option {
	return Option{func(s settings) settings { s.snap.HeadingRange = degrees; return s }}
}

// Curb has Snap limit a place to the direction in which its point lies on the side to which
// traffic keeps. A one-way road is taken as it is, and a [Heading] comes first.
func Curb() Option {
	return Option{func(s settings) settings { s.approach = query.Curb; return s }}
}

// OppositeCurb is [Curb] for the other side of the road.
func OppositeCurb() Option {
	return Option{func(s settings) settings { s.approach = query.Opposite; return s }}
}

// NoUTurn makes RouteThrough, Alternatives or Tour leave each stop in the direction in
// which the route arrived.
func NoUTurn() Option {
	return Option{func(s settings) settings { s.noUTurn = true; return s }}
}

// Progress has a long call, such as Matrix, With or Verify, report how far each stage of
// its work has come. With Threads, report may be called from several goroutines at once.
// If it panics, the work stops and the call panics with the same value.
func Progress(report func(stage string, done, total int64)) Option {
	return Option{func(s settings) settings { s.progress = report; return s }}
}

// SkipUnmatched lets With pass over changes that match no arc, as a traffic feed
// for a wider area has. It calls report, unless nil, with the error of each. If
// no change matches, With still fails. It also reports each area or line to avoid that
// touches no road, which is never an error.
func SkipUnmatched(report func(error)) Option {
	if report == nil {
		report = func(error) {}
	}
	return Option{func(s settings) settings { s.unmatched = report; return s }}
}

// Checks says when a file's checksums are checked.
type Checks int

const (
	// OnFirstUse checks each block when a query first needs it. It is the default.
	OnFirstUse Checks = iota
	// OnOpen reads and checks the whole file at once.
	OnOpen
	// Never trusts the file. Damage may then give wrong answers.
	Never
)

// Check sets the Checks of Open or OpenBytes.
func Check(when Checks) Option {
	return Option{func(s settings) settings { s.checks = when; return s }}
}
