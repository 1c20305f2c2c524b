package list

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

// sampleRows is how far into a table its header and its shape are looked for.
const sampleRows = 1000

// A sample is the first rows of a table that are not blank, split one way.
type sample struct {
	delimiter string
	rows      []row
	err       error // what cut the sample short
}

type row struct {
	cells [][]byte
	line  int
}

func (r *reader) sample(delimiter string) *sample {
	s := &sample{delimiter: delimiter}
	rows := r.rows(delimiter)
	for len(s.rows) < sampleRows && rows.next() {
		if width(rows.cells) > 0 {
			s.rows = append(s.rows, row{slices.Clone(rows.cells), rows.line})
		}
	}
	if rows.err != nil {
		s.err = r.errorf(rows.line, "%w", rows.err)
	}
	return s
}

// usual returns the commonest measure of the rows that is above 1, the larger
// on a tie, and how many rows have it. It is 1, 0 if there is none.
func (s *sample) usual(measure func([][]byte) int) (size, rows int) {
	size = 1
	counts := map[int]int{}
	for _, row := range s.rows {
		if n := measure(row.cells); n > 1 {
			if counts[n]++; counts[n] > rows || counts[n] == rows && n > size {
				size, rows = n, counts[n]
			}
		}
	}
	return size, rows
}

// tableStart passes the title rows, which are narrower than the table or mostly empty.
func (s *sample) tableStart() int {
	usualWidth, _ := s.usual(width)
	usualFilled, _ := s.usual(filledCells)
	return max(0, slices.IndexFunc(s.rows, func(r row) bool {
		return width(r.cells) >= usualWidth && 2*filledCells(r.cells) > usualFilled
	}))
}

func (s *sample) columns() int {
	columns := 0
	for _, row := range s.rows {
		columns = max(columns, len(row.cells))
	}
	return columns
}

func filledCells(cells [][]byte) int {
	filled := 0
	for _, cell := range cells {
		filled += min(len(trim(cell)), 1)
	}
	return filled
}

var number = lazy.Regexp(`^[+-]?[0-9]+([.,][0-9]+)*$`)

// headerEvidence judges a row by the columns that hold only numbers below it:
// a word on top of one is a name, and a number is data.
func (s *sample) headerEvidence(top int) Header {
	const fewestNumbers = 2
	evidence := HeaderUnknown
	for column, cell := range s.rows[top].cells {
		switch cell = trim(cell); {
		case len(cell) == 0 || s.numbersBelow(top, column) < fewestNumbers:
		case number().Match(cell):
			return HeaderAbsent
		default:
			evidence = HeaderPresent
		}
	}
	return evidence
}

// numbersBelow counts a column's numbers, or returns 0 if it holds anything else.
func (s *sample) numbersBelow(top, column int) int {
	numbers := 0
	for _, row := range s.rows[top+1:] {
		if column >= len(row.cells) || len(trim(row.cells[column])) == 0 {
			continue
		}
		if !number().Match(trim(row.cells[column])) {
			return 0
		}
		numbers++
	}
	return numbers
}

// showCells lists cells with their column numbers.
func showCells(cells [][]byte) string {
	const most = 40
	var shown []string
	for i, cell := range cells[:min(len(cells), most)] {
		shown = append(shown, fmt.Sprintf("%d %.40q", i+1, trim(cell)))
	}
	if len(cells) > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}
