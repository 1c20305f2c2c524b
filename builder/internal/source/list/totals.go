package list

import (
	"bytes"
	"math"
	"slices"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

// footerLine returns the line on which the rows that Footer leaves out start.
func (r *reader) footerLine(delimiter string) int {
	if r.Footer <= 0 {
		return math.MaxInt
	}
	var last []int
	for rows := r.rows(delimiter); rows.next(); {
		if width(rows.cells) > 0 {
			last = append(last[max(0, len(last)+1-r.Footer):], rows.line)
		}
	}
	if len(last) == 0 {
		return math.MaxInt
	}
	return last[0]
}

// totals watches a table for rows of totals. A row is surely one if its label
// says so and a number in it is the sum of those above. At the table's end,
// either sign alone earns a warning.
type totals struct {
	*reader
	mayLeaveOut bool
	rows        int

	whole, part sums     // of all rows, and of those since the last subtotal
	numbers     []amount // of the current row; 0 where a cell has none
	leftOut     tally

	// last is the latest row that is more than a remark under the table.
	last       row
	lastAddsUp bool
	hasColumns bool // so that a row of one cell may be a remark
}

// newTotals returns nil if the user has said what is under the table.
func (r *reader) newTotals() *totals {
	if r.Footer != 0 {
		return nil
	}
	// Plain TSV is what trie-inspect keys prints, and must come back whole.
	isTable := r.Format == CSV || r.Column != "" || r.ValueColumn != ""
	return &totals{reader: r, mayLeaveOut: isTable && r.Header != HeaderAbsent}
}

func (t *totals) leavesOut(cells [][]byte, line int) bool {
	if t == nil || len(cells) == 0 {
		return false
	}
	t.parse(cells)
	if t.mayLeaveOut && (t.whole.addsUp(t.numbers, anySum) || t.part.addsUp(t.numbers, anySum)) && isTotalLabel(label(cells)) {
		t.leftOut.note(line)
		t.part, t.last = nil, row{}
		return true
	}
	isFull := len(cells) > 1 && filledCells(cells) > 1
	t.hasColumns = t.hasColumns || isFull
	if isFull || !t.hasColumns || isTotalLabel(label(cells)) {
		t.last, t.lastAddsUp = row{append(t.last.cells[:0], cells...), line}, t.whole.addsUp(t.numbers, unlikelySum)
	}
	t.rows++
	t.whole.add(t.numbers)
	t.part.add(t.numbers)
	return false
}

func (t *totals) warn() {
	if t == nil {
		return
	}
	t.warnOf(t.leftOut, "took this row for a total and left it out; confirm with --footer 1, or keep it with --footer 0")
	if t.rows > 1 && len(t.last.cells) > 0 && (t.lastAddsUp || looksLikeTotal(t.last.cells)) {
		t.warnf(t.last.line, "this row looks like a total (%s), but was read as data; "+
			"pass --footer with the number of rows to leave out at the bottom, or --footer 0 if there are none", showCells(t.last.cells))
	}
}

// looksLikeTotal wants more than the word, which is a key like any other in a
// list of words, and has a word beside it in a list of replacements.
func looksLikeTotal(cells [][]byte) bool {
	text := label(cells)
	if !isTotalLabel(text) {
		return false
	}
	if filledCells(cells) == 1 {
		return text[0] != 't' && text[0] != 's' || bytes.ContainsAny(text, ":0123456789")
	}
	return slices.ContainsFunc(cells, func(cell []byte) bool {
		cell = trim(cell)
		return len(cell) > 0 && (isDigit(cell[0]) || isDigit(cell[len(cell)-1]) || cell[0] == '=')
	})
}

func label(cells [][]byte) []byte {
	return trim(cells[slices.IndexFunc(cells, func(cell []byte) bool { return len(trim(cell)) > 0 })])
}

var totalLabel = lazy.Regexp(`(?i)(?:^|[ -])(?:(?:sub)?(?:totals?|totale|totaal|totalt|totaux)|sum|suma|summa|soma|` +
	`(?:gesamt|zwischen)?summe|(?:ins)?gesamt|(?:gesamt)?ergebnis|razem|celkem|toplam|итого|всего|合计|总计|小计|合計|総計|總計|小計|합계)(?:$|[ :：(])`)

func isTotalLabel(text []byte) bool {
	const longest = 40
	return len(text) <= longest && totalLabel().Match(text)
}

// An amount is a number read both ways: with a decimal point, and with a decimal comma.
type amount [2]float64

func (t *totals) parse(cells [][]byte) {
	t.numbers = t.numbers[:0]
	for _, cell := range cells {
		t.numbers = append(t.numbers, parseAmount(cell))
	}
}

// sums adds up the columns of a table.
type sums []sum

type sum struct {
	amount
	terms int // that are not 0
}

// A threshold is the least that a sum needs to count as a sign.
type threshold struct {
	terms int
	size  float64
}

var (
	anySum      = threshold{terms: 2}
	unlikelySum = threshold{terms: 3, size: 10} // Small numbers add up by chance.
)

// addsUp reports whether one of a row's numbers is the sum of its column.
func (s sums) addsUp(numbers []amount, least threshold) bool {
	const halfACent = 0.005
	for column, number := range numbers[:min(len(numbers), len(s))] {
		for way, value := range number {
			size := math.Abs(value)
			if s[column].terms >= least.terms && size >= least.size && math.Abs(value-s[column].amount[way]) < min(halfACent, size/1000) {
				return true
			}
		}
	}
	return false
}

func (s *sums) add(numbers []amount) {
	for column, number := range numbers {
		if column == len(*s) {
			*s = append(*s, sum{})
		}
		if total := &(*s)[column]; number != (amount{}) {
			total.amount = amount{total.amount[0] + number[0], total.amount[1] + number[1]}
			total.terms++
		}
	}
}

// parseAmount reads digits among signs of currency and grouping. It returns 0 for a cell with a letter.
func parseAmount(cell []byte) amount {
	digits, sign := 0.0, 1.0
	var scale amount // 0 until the decimal mark
	for _, b := range cell {
		switch {
		case isDigit(b):
			digits = 10*digits + float64(b-'0')
			scale[0], scale[1] = 10*scale[0], 10*scale[1]
		case b == '.':
			scale[0] = 1
		case b == ',':
			scale[1] = 1
		case b == '-' && digits == 0:
			sign = -1
		case 'a' <= b|0x20 && b|0x20 <= 'z':
			return amount{}
		}
	}
	return amount{sign * digits / max(scale[0], 1), sign * digits / max(scale[1], 1)}
}
