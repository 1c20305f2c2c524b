package list

import (
	"bytes"
	"errors"

	"github.com/triepack/triepack/builder/internal/source/text"
)

// rows splits text into rows of cells, passing over empty lines and comments.
//
// encoding/csv can't serve: its strict mode refuses the quote in `5" disk`,
// and its lazy mode lets an unclosed quote swallow the rest of the file.
type rows struct {
	delimiter byte // 0 for whole lines, in which quotes mean nothing
	comment   []byte
	strict    bool // a cell that opens a quote must close it

	rest     []byte
	nextLine int

	cells [][]byte
	line  int // on which the row starts
	seams tally
	err   error
}

var errQuote = errors.New(`a cell opens a quote that is not closed at the cell's end; ` +
	`put the whole cell in quotes and double those inside it, as in "say ""hi"""`)

func (r *reader) rows(delimiter byte) *rows {
	return &rows{delimiter: delimiter, comment: []byte(r.Comment), strict: r.Format == CSV, rest: r.text, nextLine: 1}
}

// next moves to the next row. It returns false at the end, or with s.err set.
func (s *rows) next() bool {
	for len(s.rest) > 0 && (s.rest[0] == '\n' || s.atComment()) {
		s.rest = s.rest[cellLength(s.rest, '\n'):]
		s.endRow()
	}
	if len(s.rest) == 0 {
		return false
	}
	s.cells, s.line = s.cells[:0], s.nextLine
	for {
		if s.cells = append(s.cells, s.cell()); s.err != nil {
			return false
		}
		if s.delimiter == 0 || len(s.rest) == 0 || s.rest[0] != s.delimiter {
			s.endRow()
			return true
		}
		s.rest = s.rest[1:]
	}
}

func (s *rows) atComment() bool {
	return len(s.comment) > 0 && bytes.HasPrefix(trim(s.rest[:cellLength(s.rest, '\n')]), s.comment)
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
	if s.delimiter == 0 {
		return s.take(cellLength(s.rest, '\n'))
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
	// Most TSV is written without quoting, and there two stray quotes must not join their rows.
	joinsRows := !s.strict && lines > 0 && bytes.IndexByte(content, s.delimiter) >= 0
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
func cellLength(rest []byte, delimiter byte) int {
	for i, b := range rest {
		if b == delimiter || b == '\n' || b == text.BOM[0] && bytes.HasPrefix(rest[i:], []byte(text.BOM)) {
			return i
		}
	}
	return len(rest)
}

// width counts cells up to the last one that is not blank.
func width(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(trim(cells[n-1])) == 0 {
		n--
	}
	return n
}
