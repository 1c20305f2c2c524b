package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Text returns a case as aligned plain text.
func Text(c Case) string {
	var out strings.Builder
	fmt.Fprintln(&out, c.Name)
	columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	for _, row := range c.rows() {
		fmt.Fprintln(columns, "  "+strings.Join(row, "\t"))
	}
	columns.Flush()
	for _, line := range c.remarks() {
		fmt.Fprintln(&out, "  - "+line)
	}
	return out.String() + "\n"
}

// Markdown returns a case as a heading, a table and a list.
func Markdown(c Case) string {
	var out strings.Builder
	fmt.Fprintf(&out, "### %s\n\n", c.Name)
	for i, row := range c.rows() {
		fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(&out, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	out.WriteString("\n")
	for _, line := range c.remarks() {
		fmt.Fprintln(&out, "- "+line)
	}
	return out.String() + "\n"
}

// rows returns a header and a row for each entrant, with a column of ratios for each peer.
func (c *Case) rows() [][]string {
	if len(c.Entrants) == 0 {
		return nil
	}
	header := []string{"", "median", "spread", "found"}
	var peers []*Entrant
	for _, e := range c.Entrants {
		if !e.Ours {
			peers = append(peers, &e)
			header = append(header, "vs "+e.Name)
		}
	}
	rows := [][]string{header}
	for _, e := range c.Entrants {
		row := []string{e.Name, c.Unit.speed(e.cost()), fmt.Sprintf("%.0f%%", 100*e.spread()), strconv.Itoa(e.Found)}
		for _, peer := range peers {
			cell := ""
			if e.Ours {
				cell = figure(e.timesAsFastAs(peer)) + "x"
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return rows
}

func (c *Case) remarks() []string {
	var lines []string
	if c.Error != "" {
		lines = append(lines, "FAILED: "+c.Error)
	}
	for _, t := range c.Targets {
		outcome := "not measured"
		if t.measured() {
			outcome = figure(t.Ratio) + "x, " + verdict(t.met())
		}
		lines = append(lines, fmt.Sprintf("%s at least %.3gx %s: %s", t.Entrant, t.AtLeast, t.Peer, outcome))
	}
	for _, l := range c.Limits {
		lines = append(lines, fmt.Sprintf("%s at most %g %s: %s, %s", l.Name, l.AtMost, l.Unit, figure(l.Value), verdict(l.met())))
	}
	for _, e := range c.Entrants {
		if e.Differs != "" {
			lines = append(lines, fmt.Sprintf("%s is not compared for results: %s", e.Name, e.Differs))
		}
	}
	return append(lines, c.Notes...)
}

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}

func (u Unit) speed(nanoseconds float64) string {
	if u.Rate {
		return figure(1e3/nanoseconds) + " " + u.Name + "/s"
	}
	value, scales := nanoseconds, []string{"ns", "µs", "ms", "s"}
	for value >= 1000 && len(scales) > 1 {
		value, scales = value/1000, scales[1:]
	}
	return figure(value) + " " + scales[0] + "/" + u.Name
}

// figure shows at least three significant digits, with no exponent.
func figure(v float64) string {
	if v == 0 {
		return "0"
	}
	decimals := max(0, 2-int(math.Floor(math.Log10(math.Abs(v)))))
	return strconv.FormatFloat(v, 'f', decimals, 64)
}
