package list

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// findLayout places the header and the chosen columns in a sample that has rows.
func (r *reader) findLayout(s *sample) (layout, error) {
	l := layout{delimiter: s.delimiter, value: -1}
	top, names := s.tableStart(), r.columnNames()
	if len(names) > 0 {
		header := s.findHeader(names)
		if header < 0 {
			return l, r.missingNames(s, s.rows[top], names)
		}
		top = header
	}
	var err error
	if l.key, err = r.column(s, top, cmp.Or(r.Column, "1")); err != nil {
		return l, err
	}
	if r.ValueColumn != "" {
		if l.value, err = r.column(s, top, r.ValueColumn); err != nil {
			return l, err
		}
	}
	if r.Column == "" && (l.value == 0 || l.value < 0 && width(s.rows[top].cells) > 1) {
		return l, r.errorf(s.rows[top].line, "choose the keys' column with --column, by number or, "+
			"if this row is a header, by name; the columns are %s", showCells(s.rows[top].cells))
	}
	if len(names) > 0 || r.isHeader(s, top) {
		l.setHeader(s, top)
		l.maxWidth = max(len(l.header), l.key+1, l.value+1)
		l.tooWide = quoteAdvice(s.delimiter)
		if r.grid != nil {
			l.maxWidth = 0 // A cell beside the table can't have shifted the others.
		}
	}
	if !isStandard(s.delimiter) {
		l.usualWidth, _ = s.usual(width)
	}
	if r.Column == "" && l.value < 0 {
		l.maxWidth, l.tooWide = 1, "choose the keys' column with --column"
	}
	return l, nil
}

func quoteAdvice(delimiter string) string {
	if delimiter == Blanks {
		return "put a cell that has a blank in it in quotes, or choose another --delimiter"
	}
	return fmt.Sprintf("put a cell that has %q in it in quotes, or choose another --delimiter", delimiter)
}

// isHeader never drops or keeps a doubtful row without saying so.
func (r *reader) isHeader(s *sample, top int) bool {
	if r.Header != HeaderUnknown {
		return r.Header == HeaderPresent
	}
	row := s.rows[top]
	switch evidence := s.headerEvidence(top); {
	case evidence == HeaderPresent:
		r.warnf(row.line, "took this row for the header (%s) and left out all down to it; "+
			"confirm with --header, or keep it with --no-header", showCells(row.cells))
		return true
	case evidence == HeaderUnknown || top > 0:
		r.warnUnclearHeader(row)
	}
	return false
}

// columnNames returns the columns that were not chosen by number.
func (r *reader) columnNames() []string {
	return slices.DeleteFunc([]string{r.Column, r.ValueColumn}, func(column string) bool {
		return !IsName(column)
	})
}

// IsName reports whether a column is chosen by its name rather than its number.
func IsName(column string) bool {
	_, err := strconv.Atoi(column)
	return column != "" && err != nil
}

// findHeader returns the first row that has all the names, or -1. A title may
// be just the name of a column, so rows of the table come first.
func (s *sample) findHeader(names []string) int {
	if len(names) == 0 {
		return -1
	}
	hasAll := func(r row) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return len(r.named(name)) == 0 })
	}
	if top := s.tableStart(); top < len(s.rows) && hasAll(s.rows[top]) {
		return top
	}
	return slices.IndexFunc(s.rows, hasAll)
}

// named returns the columns that have a name, in any case and with any spacing.
func (r row) named(name string) []int {
	var columns []int
	words := bytes.FieldsFunc([]byte(name), isSpace)
	for column, cell := range r.cells {
		if slices.EqualFunc(bytes.FieldsFunc(cell, isSpace), words, bytes.EqualFold) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *reader) missingNames(s *sample, top row, names []string) error {
	if len(names) > 1 && len(top.named(names[0])) > 0 {
		names = names[1:]
	}
	return cmp.Or(s.err, r.errorf(top.line, "no column is named %q; the columns are %s", names[0], showCells(top.cells)))
}

// column returns the index of a column that was chosen by name or number.
func (r *reader) column(s *sample, top int, choice string) (int, error) {
	row := s.rows[top]
	if IsName(choice) {
		columns := row.named(choice)
		if len(columns) > 1 {
			return 0, r.errorf(row.line, "%d columns are named %q, so choose by number and pass --header; the columns are %s",
				len(columns), choice, showCells(row.cells))
		}
		return columns[0], nil
	}
	if n, _ := strconv.Atoi(choice); 1 <= n && n <= s.columns() {
		return n - 1, nil
	}
	return 0, r.errorf(row.line, "there is no column %s; the columns are %s", choice, showCells(row.cells))
}
