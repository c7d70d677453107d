package input

import (
	"fmt"
	"slices"
	"strings"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// unit is one Options.Units. An empty metric is the default one.
type unit struct{ metric, symbol string }

var unitForm = text.Pattern(`^(?:(.+)=)?([\pL\p{Sc}%][\pL\pN\p{Sc}%/]{0,15})$`)

func parseUnits(specs []string) ([]unit, error) {
	var units []unit
	for _, spec := range specs {
		m := unitForm().FindStringSubmatch(spec)
		if m == nil {
			return nil, optionError(fmt.Sprintf("Options.Units %s: want UNIT or METRIC=UNIT, with a symbol such as s, min, m or km", spec))
		}
		units = append(units, unit{m[1], m[2]})
	}
	return units, nil
}

func setUnits(boxed *builder.Network, units []unit) error {
	n := (*opaque.Box[network.Network])(boxed).Value()
	for _, u := range units {
		i := slices.IndexFunc(n.Metrics, func(m network.Weighting) bool { return u.metric == "" || table.Key(m.Name) == table.Key(u.metric) })
		if i < 0 {
			var names []string
			for _, m := range n.Metrics {
				names = append(names, m.Name)
			}
			return optionError(fmt.Sprintf("Options.Units %s=%s: there is no such metric among %s", u.metric, u.symbol, strings.Join(names, ", ")))
		}
		n.Metrics[i].Unit = u.symbol
		n.Notes = append(n.Notes, fmt.Sprintf("metric %q is in %s, by Options.Units", n.Metrics[i].Name, u.symbol))
	}
	return nil
}
