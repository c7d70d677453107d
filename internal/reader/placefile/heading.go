package placefile

import (
	"strings"

	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

const headingOption = "Options.HeadingColumn"

// setHeading gives a place a heading, if that is from 0 to 360.
func (p *Ref) setHeading(degrees float64) bool {
	if !(0 <= degrees && degrees <= 360) {
		return false
	}
	p.Heading, p.HasHeading = degrees, true
	return true
}

func notAHeading(value string) string {
	return text.Quote(value) + " is not a heading, which is from 0 to 360 degrees clockwise from north"
}

// headingColumn finds the column of a name, or returns -1 for no name.
func headingColumn(r *table.Reader, name string) (int, error) {
	if name == "" {
		return -1, nil
	}
	column, err := r.Column(headingOption, name)
	if err != nil {
		return -1, err
	}
	return column, r.Use(column)
}

// pairHeadingColumns finds the columns of the source's and the target's heading,
// which are named as "FROM", "FROM,TO" or ",TO".
func pairHeadingColumns(r *table.Reader, names string) (columns [2]int, err error) {
	from, to, _ := strings.Cut(names, ",")
	if r.Header != nil && r.Header.Find(names) >= 0 {
		from, to = names, ""
	}
	if columns[0], err = headingColumn(r, from); err == nil {
		columns[1], err = headingColumn(r, to)
	}
	return columns, err
}

// readHeading takes a place's heading from a cell, unless that is missing.
func (p *Ref) readHeading(r *table.Reader, column int) error {
	if column < 0 || table.Missing(r.Cell(column)) {
		return nil
	}
	degrees, err := r.Number(column)
	if err == nil && !p.setHeading(degrees) {
		err = r.Errorf(column, "%s", notAHeading(string(r.Cell(column))))
	}
	return err
}
