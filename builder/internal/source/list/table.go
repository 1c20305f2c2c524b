package list

import (
	"bytes"
	"slices"
)

// A layout says where in a table the keys and values are.
type layout struct {
	delimiter  string
	key, value int      // columns from 0; value is -1 if there is none
	skip       int      // rows above the data: titles and the header
	header     [][]byte // nil if there is none
	maxWidth   int      // of a row; 0 for any
	tooWide    string   // the advice for a wider row
	usualWidth int      // if a wider row deserves a warning; else 0
}

// readPairs reads TSV in its plain form: a key, and maybe a tab and a value.
func (r *reader) readPairs() error {
	l := layout{delimiter: "\t", value: 1, maxWidth: 2,
		tooWide: "a .tsv row is a key and a value, so choose with --column and --value-column"}
	switch s := r.sample("\t"); {
	case r.Header == HeaderUnknown:
		r.warnOfTable(s)
	case r.Header == HeaderPresent && len(s.rows) > 0:
		l.setHeader(s, s.tableStart())
	}
	return r.readRows(l)
}

func (r *reader) readTable() error {
	r.takeDelimiterLine()
	s, err := r.chooseDelimiter()
	if err != nil {
		return err
	}
	l := layout{delimiter: s.delimiter, value: -1}
	if len(s.rows) > 0 {
		if l, err = r.findLayout(s); err != nil {
			return err
		}
	}
	return r.readRows(l)
}

func (l *layout) setHeader(s *sample, row int) {
	l.skip, l.header = row+1, s.rows[row].cells
}

func (r *reader) readRows(l layout) error {
	rows, end, sums := r.rows(l.delimiter), r.footerLine(l.delimiter), r.newTotals()
	for rows.next() && rows.line < end {
		filled := width(rows.cells)
		switch {
		case l.skip > 0:
			l.skip -= min(filled, 1)
		case l.repeatsHeader(rows.cells[:filled]):
		case l.maxWidth > 0 && filled > l.maxWidth:
			return r.errorf(rows.line, "the row has %d cells (%s), not %d; %s",
				filled, showCells(rows.cells[:filled]), l.maxWidth, l.tooWide)
		case sums.leavesOut(rows.cells[:filled], rows.line):
		default:
			if l.usualWidth > 0 && filled > l.usualWidth {
				r.wide.note(rows.line)
			}
			if !rows.quotedStart {
				r.inspectComment(rows.cells[0], rows.line)
			}
			if err := r.readRow(&l, rows.cells, rows.line); err != nil {
				return err
			}
		}
	}
	if rows.err != nil {
		return r.errorf(rows.line, "%w", rows.err)
	}
	r.seams = rows.seams
	sums.warn()
	return nil
}

// repeatsHeader spots the header of a file that was appended to another. In a
// table of one column such a row is as likely a key, and stays.
func (l *layout) repeatsHeader(cells [][]byte) bool {
	return len(cells) > 1 && slices.EqualFunc(cells, l.header[:width(l.header)], func(a, b []byte) bool {
		return bytes.Equal(trim(a), trim(b))
	})
}

func (r *reader) readRow(l *layout, cells [][]byte, line int) error {
	entry := Entry{Line: line}
	if l.key < len(cells) {
		entry.Key = r.field(cells[l.key])
	}
	if len(entry.Key) == 0 {
		if width(cells) > 0 {
			r.keyless.note(line)
		}
		return nil
	}
	r.inspectKey(cells[l.key], line)
	if 0 <= l.value && l.value < len(cells) {
		entry.Value, entry.HasValue = r.field(cells[l.value]), true
	} else if 0 <= l.value && r.grid != nil {
		entry.HasValue = true // A sheet's row has no end, and saved as CSV it would have the cell.
	}
	return r.emit(entry)
}
