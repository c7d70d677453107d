// Package algorithm has the names that the commands give the library's algorithms.
package algorithm

import salt "salt.example/salt.git/runtime"

// The choices for each kind of query, the default first.
var (
	ForPaths   = []string{"table", "uni", "bi", "crp", "dijkstra"}
	ForNearest = []string{"auto", "salt", "dijkstra"}
)

var byName = map[string]salt.Algorithm{
	"table": salt.Auto, "auto": salt.Auto, "uni": salt.Uni, "bi": salt.Bi, "crp": salt.CRP,
	"dijkstra": salt.Dijkstra, "salt": salt.SALT,
}

// ByName returns the algorithm of one of the choices, or Auto for no choice.
func ByName(name string) salt.Algorithm { return byName[name] }
