package main

import (
	"fmt"
	"math"
	"slices"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/reader/placefile"
	"salt.example/salt.git/internal/reader/text"
	salt "salt.example/salt.git/runtime"
)

const (
	// farMove is how many metres a point may move without a warning.
	farMove = 250
	// onTheLine is how near a ferry a point must be for that ferry to be meant.
	onTheLine = 1
	// offTheMotorway is how many metres from a motorway a point is more likely a door than a vehicle.
	offTheMotorway = 10
)

// find looks a node up, or snaps a point to a road that is open in the metric.
func (q *query) find(p placefile.Ref) (salt.Place, error) {
	at := salt.Point{Lat: p.Point.Y, Lon: p.Point.X}
	if p.Node != "" {
		node, err := q.ix.Node(p.Node)
		if err != nil || !p.HasHeading {
			return node, err
		}
		location, err := node.Locate()
		if at = location.Point; err == nil && !at.Known() {
			err = fmt.Errorf("node %q has no position, so it cannot have a heading", p.Node)
		}
		if err != nil {
			return salt.Place{}, err
		}
		// A node never moves. If none of its own roads fits, it has no heading.
		if found, err := q.metric.Snap(at, salt.MaxSnap(1e-3), salt.Heading(p.Heading)); err == nil && found.HasHeading() {
			return found, nil
		}
		return node, nil
	}
	var direction salt.Option
	if p.HasHeading {
		direction = salt.Heading(p.Heading)
	} else if q.curb {
		direction = salt.Curb()
	}
	var addresses salt.Option
	if q.addresses {
		addresses = salt.Addresses()
	}
	place, err := q.metric.Snap(at, salt.MaxSnap(q.maxSnap), salt.MaxMove(q.maxMove), addresses, direction)
	if err != nil || q.offRoad == 0 {
		return place, err
	}
	return q.metric.OffRoad(place, q.offRoad)
}

// checkOffRoad refuses --off-road once, and not for each point, if the metric has no cost for it.
func (q *query) checkOffRoad() error {
	if q.offRoad == 0 || !q.hasPositions() {
		return nil
	}
	anywhere, err := q.metric.Snap(q.info.Low, salt.MaxSnap(math.Inf(1)))
	if err != nil {
		return nil // no point will find a road, and each says so
	}
	if _, err := q.metric.OffRoad(anywhere, q.offRoad); err != nil {
		return cli.Usagef("--off-road: %v", err)
	}
	return nil
}

// doubts is a set of reasons to warn that a place may not be where the user meant.
type doubts uint8

const (
	movedFar doubts = 1 << iota
	noFit
	cutOff
	onFerry
	onMotorway
	// onlyMotorway is onMotorway in spite of --addresses.
	onlyMotorway
	// behindClosure is cutOff where no flag would move the place.
	behindClosure
)

// doubtsOf checks a place that was found. Whether it is cut off takes longer to
// tell, and is looked at only with islands.
func (q *query) doubtsOf(given *placefile.Ref, found *salt.Place, islands bool) (d doubts) {
	if found.Moved() > farMove && !q.info.Planar {
		d |= movedFar
	}
	if given.HasHeading && !found.HasHeading() {
		d |= noFit
	}
	if found.Moved() > onTheLine && found.OnFerry() {
		d |= onFerry
	}
	if islands {
		if off, _ := found.CutOff(); off { // the query itself reports damage
			d |= cutOff
		} else if given.Node == "" && q.mayHaveClosures() {
			if off, _ = q.metric.CutsOff(*found); off {
				d |= behindClosure
			}
		}
	}
	switch {
	case given.Node != "":
	case q.addresses && isOnMotorway(found):
		d |= onlyMotorway
	case found.Moved() > offTheMotorway && !given.HasHeading && isOnMotorway(found):
		d |= onMotorway
	}
	return d
}

func isOnMotorway(p *salt.Place) bool {
	street, _ := p.Street() // the query itself reports damage
	return street.Class&salt.Motorway != 0
}

func (q *query) mayHaveClosures() bool {
	return q.info.Version > 1 || q.version > 1 || q.changes != "" || len(q.avoid) > 0
}

const (
	motorwayAdvice = "if it is a door and not a vehicle, add --addresses"
	motorwayReason = "since no other road is within --max-snap"
	cutOffAdvice   = "--max-move lets a point move farther to reach it"
	ferryReason    = "since no road is within --max-snap"
)

// warn says what is doubtful about a place of the command line.
func (q *query) warn(given placefile.Ref, found salt.Place) {
	d, name := q.doubtsOf(&given, &found, true), rows.Printable(given.String())
	if d&movedFar != 0 {
		q.note(fmt.Sprintf("%s moved %.0f m to reach a road", name, found.Moved()))
	}
	if d&noFit != 0 {
		q.note(name + ": no road close by fits its heading, so it has none")
	}
	if d&onFerry != 0 {
		q.note(name + " moved on to a ferry, " + ferryReason)
	}
	if d&onMotorway != 0 {
		q.note(fmt.Sprintf("%s moved %.0f m on to a motorway or its ramp; %s", name, found.Moved(), motorwayAdvice))
	}
	if d&onlyMotorway != 0 {
		q.note(name + " is on a motorway or its ramp, " + motorwayReason)
	}
	if d&behindClosure != 0 {
		q.note(name + " is on a road that is cut off from the main network by closed roads")
	}
	if d&cutOff != 0 && given.Node != "" {
		q.note(name + " is on a road that is cut off from the main network")
	} else if d&cutOff != 0 {
		q.note(name + " is on a road that is cut off from the main network; " + cutOffAdvice)
	}
}

// doubtTally counts the doubtful rows of a batch.
type doubtTally struct {
	// features says that the rows are counted as features of a GIS file, and not by their lines.
	features                                                             bool
	far, unfit, onFerry, onMotorway, onlyMotorway, cutOff, behindClosure text.Tally
	farthest                                                             float64
}

// add counts a row, whose places moved at most so far.
func (t *doubtTally) add(line int, d doubts, moved float64) {
	if d == 0 {
		return
	}
	if d&movedFar != 0 {
		t.farthest = max(t.farthest, moved)
	}
	// These are in the order of the bits.
	for i, tally := range []*text.Tally{&t.far, &t.unfit, &t.cutOff, &t.onFerry, &t.onMotorway, &t.onlyMotorway, &t.behindClosure} {
		switch {
		case d&(1<<i) == 0:
		case t.features:
			tally.AddFeature(line)
		default:
			tally.Add(line)
		}
	}
}

func (t *doubtTally) notes(file string) (notes []string) {
	notes = t.far.Note(notes, file, fmt.Sprintf("in %%s a point moved more than %d m to reach a road, the farthest %.0f m", farMove, t.farthest), "row")
	notes = t.unfit.Note(notes, file, "in %s no road close by fits the heading, which is ignored", "row")
	notes = t.onFerry.Note(notes, file, "in %s a point moved on to a ferry, "+ferryReason, "row")
	notes = t.onMotorway.Note(notes, file, "in %s a point moved on to a motorway or its ramp", "row")
	if t.onMotorway.N > 0 {
		notes[len(notes)-1] += "; " + motorwayAdvice
	}
	notes = t.onlyMotorway.Note(notes, file, "in %s a point is on a motorway or its ramp, "+motorwayReason, "row")
	notes = t.behindClosure.Note(notes, file, "in %s a place is on a road that is cut off from the main network by closed roads", "row")
	if notes = t.cutOff.Note(notes, file, "in %s a place is on a road that is cut off from the main network", "row"); t.cutOff.N > 0 {
		notes[len(notes)-1] += "; " + cutOffAdvice
	}
	return notes
}

func (f *flags) addShowSnap(cmd *cli.Command) {
	cmd.Flags().BoolVar(&f.showSnap, "show-snap", false, "add the columns source_snap and target_snap: how far each point moved")
}

// withSnapColumns appends the columns of --show-snap, if that is given.
func (q *query) withSnapColumns(columns ...rows.Column) []rows.Column {
	if !q.showSnap {
		return columns
	}
	source := rows.Column{Name: "source_snap", Numeric: true}
	if !q.info.Planar {
		source.Decimals, source.Unit = 2, "m"
	}
	target := source
	target.Name = "target_snap"
	return append(columns, source, target)
}

// putSnaps fills the columns of --show-snap, if that is given.
func (q *query) putSnaps(out *rows.Buffer, source, target *stop) *rows.Buffer {
	if !q.showSnap {
		return out
	}
	if source != nil && target != nil && source.Moved()+target.Moved() > 0 {
		ends := []stop{*source, *target}
		q.settle(ends)
		source, target = &ends[0], &ends[1]
	}
	return out.Number(q.moved(source)).Number(q.moved(target))
}

// settle puts the stops of a trip where it really passes them, which on an island may
// not be where they were snapped.
func (q *query) settle(stops []stop) {
	places := placesOf(stops)
	if q.reverse {
		slices.Reverse(places)
	}
	if len(places) < len(stops) || q.metric.Settle(places) != nil { // the query itself reports damage
		return
	}
	if q.reverse {
		slices.Reverse(places)
	}
	for i := range stops {
		stops[i].Place = places[i]
	}
}

// moved returns how far a stop moved, as it is printed. It is NaN if there is no place.
func (q *query) moved(s *stop) float64 {
	if s == nil || s.problem != "" {
		return math.NaN()
	}
	return q.roundLength(s.Moved())
}

// roundLength rounds metres to centimetres.
func (q *query) roundLength(length float64) float64 {
	if q.info.Planar {
		return q.roundPoint(salt.Point{Lat: length}).Lat
	}
	return math.Round(length*100) / 100
}
