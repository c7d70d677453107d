package main

import (
	"math"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/cmd/saltq/internal/units"
)

func boundsCommand() *cli.Command {
	var q query
	cmd := &cli.Command{
		Use:   "bounds FILE FROM TO",
		Short: "The landmark bounds on a cost, with no search",
		Long: `Print the lower and upper bound that the landmarks give on the cost from one
place to another. With no upper bound there may still be a path. With no lower
bound there is none.`,
		Example: "  saltq bounds ny.salt 185304 78004",
		Args:    fixedArgs("FROM", "TO"),
	}
	return q.bind(cmd, tableFormats, q.bounds)
}

func (q *query) bounds(args []string) error {
	ends, err := q.stops(args...)
	if err != nil {
		return err
	}
	lower, upper, err := q.metric.Bounds(ends[0].Place, ends[1].Place)
	if err != nil {
		return err
	}
	sentence := "at least " + units.Both(lower, q.metric.Unit())
	switch {
	case math.IsInf(lower, 1):
		sentence = rows.Unreachable
	case math.IsInf(upper, 1):
		sentence += ", with no upper bound"
	default:
		sentence += ", at most " + units.Both(upper, q.metric.Unit())
	}
	return q.record(sentence, rows.Object{}.With("lower", lower).With("upper", upper))
}
