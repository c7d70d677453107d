// Package element is what the readers of both OpenStreetMap formats deliver.
package element

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
)

// MaxParts bounds the tags, the nodes and the members of one element. The
// OpenStreetMap database allows 2,000 nodes and 32,000 members.
const MaxParts = 1 << 20

// ErrTooLarge is an element past MaxParts.
var ErrTooLarge = fmt.Errorf("an element has more tags, nodes or members than the limit of %d", MaxParts)

// ErrHistory is a file that holds more than the current version of the map.
var ErrHistory = errors.New(`this is a history file, or a merge of maps from different days; keep the current map alone with "osmium time-filter"`)

// TwoVersions is the error for an element that a file has in two versions.
func TwoVersions(kind Kind, id int64) error {
	return fmt.Errorf("%s %d has two versions: %w", [...]string{"node", "way", "relation"}[kind], id, ErrHistory)
}

// PerDegree is the number of units of a Position in one degree.
const PerDegree = 10_000_000

// Position is a point on the earth, at OpenStreetMap's precision.
type Position struct{ Lat, Lon int32 }

// Nowhere is the position of a node that has none.
var Nowhere = Position{math.MaxInt32, math.MaxInt32}

// At returns a position, or Nowhere if there is none such on the earth.
func At(lat, lon int64) Position {
	if lat < -90*PerDegree || lat > 90*PerDegree || lon < -180*PerDegree || lon > 180*PerDegree {
		return Nowhere
	}
	return Position{int32(lat), int32(lon)}
}

// Tag is a key and its value.
type Tag struct{ Key, Value string }

// Tags are the tags of one element.
type Tags []Tag

// Get returns the value of a key, or "".
func (tags Tags) Get(key string) string {
	for i := range tags {
		if tags[i].Key == key {
			return tags[i].Value
		}
	}
	return ""
}

// First returns the first of the keys that has a value, with that value.
func (tags Tags) First(keys []string) Tag {
	for _, key := range keys {
		if value := tags.Get(key); value != "" {
			return Tag{key, value}
		}
	}
	return Tag{}
}

// Node is a point.
type Node struct {
	ID   int64
	At   Position
	Tags Tags
}

// Way is a line through nodes.
type Way struct {
	ID    int64
	Nodes []int64
	// At is empty, or the position of each node in a file with locations on ways.
	At   []Position
	Tags Tags
}

// Kind is a type of element, numbered as in PBF.
type Kind uint8

// The kinds of element.
const (
	NodeKind Kind = iota
	WayKind
	RelationKind
)

// Member is one element of a relation.
type Member struct {
	Kind Kind
	ID   int64
	Role string
}

// Relation is a group of elements.
type Relation struct {
	ID      int64
	Members []Member
	Tags    Tags
}

// Batch receives one stretch of a file. A reader may fill several batches at
// once, each on its own goroutine. It may skip the kinds whose function is nil,
// and reuses an element's memory as soon as the function returns.
type Batch struct {
	Node     func(*Node)
	Way      func(*Way)
	Relation func(*Relation)
	// Done ends the batch. Batches end one at a time, in the file's order.
	Done func() error
}

// Scan reads a whole file, and asks for a new batch for each stretch of it.
type Scan func(ctx context.Context, r io.Reader, newBatch func() Batch) error
