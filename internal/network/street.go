package network

// Street describes an OpenStreetMap way, or the rows of a table that share a name.
type Street struct {
	// WayID is the id of the OpenStreetMap way, or 0.
	WayID int64
	// Name is as in "Rue Grimaldi", and Ref as in "A 8". Either may be empty.
	Name, Ref string
	Class     Class
	// Rank is how important the street is: from 1 for a path to 7 for a motorway,
	// or 0 where that is unknown. Directions use it to see which road goes on.
	Rank uint8
}

// Class is a set of kinds of road. Files store these bits.
type Class uint8

// The kinds of road.
const (
	Ferry Class = 1 << iota // also a car train
	Tunnel
	Toll
	Motorway
	Unpaved
	Steps
	Roundabout
	Link // a ramp or slip road
)
