package list

import (
	"bytes"
	"errors"
	"slices"

	"github.com/triepack/triepack/builder/internal/source/text"
)

// rows splits text into rows of cells, passing over empty lines and comments.
//
// encoding/csv can't serve: its strict mode refuses the quote in `5" disk`,
// and its lazy mode lets an unclosed quote swallow the rest of the file.
type rows struct {
	delimiter string // empty for whole lines, in which quotes mean nothing
	markers   [][]byte
	strict    bool // a cell that opens a quote must close it

	grid     [][]string // the rows left, if there is no text to split
	rest     []byte
	nextLine int

	cells       [][]byte
	line        int  // on which the row starts
	quotedStart bool // its first cell is in quotes
	seams       tally
	err         error
}

var errQuote = errors.New(`a cell opens a quote that is not closed at the cell's end; ` +
	`put the whole cell in quotes and double those inside it, as in "say ""hi"""`)

func (r *reader) rows(delimiter string) *rows {
	return &rows{
		delimiter: delimiter, markers: r.markers, strict: r.Format == CSV && isStandard(delimiter),
		grid: r.grid, rest: r.text, nextLine: 1,
	}
}

// next moves to the next row. It returns false at the end, or with s.err set.
func (s *rows) next() bool {
	if len(s.grid) > 0 {
		return s.nextOfGrid()
	}
	for len(s.rest) > 0 && (s.rest[0] == '\n' || len(s.markers) > 0 && s.isComment(s.rest[:cellLength(s.rest, "")])) {
		s.rest = s.rest[cellLength(s.rest, ""):]
		s.endRow()
	}
	if len(s.rest) == 0 {
		return false
	}
	if s.delimiter == Blanks {
		s.rest = trimBlanks(s.rest)
	}
	s.cells, s.line, s.quotedStart = s.cells[:0], s.nextLine, len(s.rest) > 0 && s.rest[0] == '"'
	for {
		if s.cells = append(s.cells, s.cell()); s.err != nil {
			return false
		}
		if !s.passDelimiter() {
			s.endRow()
			return true
		}
	}
}

func (s *rows) nextOfGrid() bool {
	for len(s.grid) > 0 {
		s.cells, s.line = s.cells[:0], s.nextLine
		for _, cell := range s.grid[0] {
			s.cells = append(s.cells, []byte(cell))
		}
		s.grid, s.nextLine = s.grid[1:], s.nextLine+1
		if len(s.cells) > 0 && !s.isComment(s.cells[0]) {
			return true
		}
	}
	return false
}

func (s *rows) isComment(line []byte) bool {
	return slices.ContainsFunc(s.markers, func(marker []byte) bool { return bytes.HasPrefix(trim(line), marker) })
}

// passDelimiter reports whether another cell follows in the row.
func (s *rows) passDelimiter() bool {
	switch {
	case s.delimiter == Blanks:
		s.rest = trimBlanks(s.rest)
		return len(s.rest) > 0 && s.rest[0] != '\n' && !hasPrefix(s.rest, text.BOM)
	case s.delimiter != "" && hasPrefix(s.rest, s.delimiter):
		s.rest = s.rest[len(s.delimiter):]
		return true
	}
	return false
}

// endRow passes an LF, or the mark that is all that separates two concatenated
// files when the first has no final line end.
func (s *rows) endRow() {
	switch {
	case len(s.rest) == 0:
	case s.rest[0] == '\n':
		s.rest = s.rest[1:]
		s.nextLine++
	default:
		if s.rest = s.rest[len(text.BOM):]; len(s.rest) > 0 && s.rest[0] != '\n' {
			s.seams.note(s.nextLine)
		}
	}
}

func (s *rows) cell() []byte {
	if s.delimiter == "" {
		return s.take(cellLength(s.rest, ""))
	}
	length := cellLength(s.rest, s.delimiter)
	if bare := trim(s.rest[:length]); len(bare) > 0 && bare[0] == '"' {
		if content, ok := s.quoted(); ok {
			return content
		}
		if s.strict {
			s.line, s.err = s.nextLine, errQuote
		}
	}
	return s.take(length)
}

func (s *rows) take(length int) []byte {
	cell := s.rest[:length]
	s.rest = s.rest[length:]
	return cell
}

// quoted takes a cell that is wholly in quotes, as spreadsheets write it.
func (s *rows) quoted() (content []byte, ok bool) {
	body := s.rest[bytes.IndexByte(s.rest, '"')+1:]
	end := closingQuote(body)
	if end < 0 {
		return nil, false
	}
	content, after := body[:end], body[end+1:]
	padding := cellLength(after, s.delimiter)
	lines := bytes.Count(content, []byte{'\n'})
	// Only CSV is sure to be written with quoting. Elsewhere two stray quotes must not join their rows.
	joinsRows := !s.strict && lines > 0 && (s.delimiter != "\t" || bytes.IndexByte(content, '\t') >= 0)
	if len(trim(after[:padding])) > 0 || joinsRows {
		return nil, false
	}
	s.rest, s.nextLine = after[padding:], s.nextLine+lines
	if bytes.IndexByte(content, '"') >= 0 {
		content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
	}
	return content, true
}

// closingQuote finds the first quote that is not doubled, or returns -1.
func closingQuote(body []byte) int {
	for at := 0; ; at += 2 {
		gap := bytes.IndexByte(body[at:], '"')
		if gap < 0 {
			return -1
		}
		if at += gap; at+1 == len(body) || body[at+1] != '"' {
			return at
		}
	}
}

// cellLength measures up to the delimiter or the row's end.
func cellLength(rest []byte, delimiter string) int {
	first, other := byte('\n'), byte('\n')
	switch delimiter {
	case "":
	case Blanks:
		first, other, delimiter = ' ', '\t', ""
	default:
		first = delimiter[0]
	}
	for i, b := range rest {
		if b == '\n' || (b == first || b == other) && hasPrefix(rest[i:], delimiter) || b == text.BOM[0] && hasPrefix(rest[i:], text.BOM) {
			return i
		}
	}
	return len(rest)
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

func trimBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// cutWord splits text at its first run of blanks.
func cutWord(text []byte) (word, rest []byte) {
	for i, b := range text {
		if isBlank(b) {
			return text[:i], trimBlanks(text[i:])
		}
	}
	return text, nil
}

// width counts cells up to the last one that is not blank.
func width(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(trim(cells[n-1])) == 0 {
		n--
	}
	return n
}
