package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/store"
)

var logFormats = map[string]func(io.Writer, []logRow) error{"text": logText, "csv": logCSV, "json": logJSON}

func logCommand() *cli.Command {
	var format string
	cmd := &cli.Command{
		Use:   "log FILE.salt",
		Short: "List the versions of an index",
		Long: `List the versions of an index, oldest first: when each was made (in UTC), which
metrics and how many arcs it changed, whether the file holds it now, and its note.`,
		Example: `  saltbuild log city.salt
  saltbuild log city.salt --format csv`,
		Args: cli.Args("FILE.salt"),
		RunE: func(cmd *cli.Command, args []string) error {
			write, ok := logFormats[format]
			if !ok {
				return cli.Usagef("unknown --format %q; the formats are text, csv and json", format)
			}
			log, err := store.Of(args[0]).Log(cmd.Context())
			if err != nil {
				return err
			}
			var rows []logRow
			for _, v := range log.Versions {
				rows = append(rows, logRow{v.Number, v.Time.Format(time.RFC3339), strings.Join(v.Metrics, "+"), v.Changed, v.Number == log.Current, v.Note})
			}
			out := bufio.NewWriter(cmd.OutOrStdout())
			if err := write(out, rows); err != nil {
				return err
			}
			return out.Flush()
		},
	}
	cmd.Flags().StringVar(&format, "format", "text", "print `text|csv|json`")
	cmd.Flags().Lookup("format").Choices = []string{"text", "csv", "json"}
	return cmd
}

type logRow struct {
	Version int    `json:"version"`
	Time    string `json:"time"`
	Metric  string `json:"metric"`
	Changed int    `json:"changed"`
	Current bool   `json:"current"`
	Note    string `json:"note"`
}

var logColumns = []string{"version", "time", "metric", "changed", "current", "note"}

func logText(w io.Writer, rows []logRow) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, strings.Join(logColumns, "\t"))
	for _, r := range rows {
		mark := ""
		if r.Current {
			mark = "*"
		}
		fmt.Fprintf(columns, "%d\t%s\t%s\t%d\t%s\t%s\n", r.Version, r.Time, oneLine(r.Metric), r.Changed, mark, oneLine(r.Note))
	}
	return columns.Flush()
}

// oneLine quotes text that would break the table, or that a terminal would obey.
func oneLine(s string) string {
	if strings.ContainsFunc(s, unicode.IsControl) {
		return strconv.Quote(s)
	}
	return s
}

func logCSV(w io.Writer, rows []logRow) error {
	lines := append([]byte(strings.Join(logColumns, ",")), '\n')
	for _, r := range rows {
		lines = table.AppendCell(fmt.Appendf(lines, "%d,%s,", r.Version, r.Time), r.Metric)
		lines = table.AppendCell(fmt.Appendf(lines, ",%d,%t,", r.Changed, r.Current), r.Note)
		lines = append(lines, '\n')
	}
	_, err := w.Write(lines)
	return err
}

func logJSON(w io.Writer, rows []logRow) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(rows)
}
