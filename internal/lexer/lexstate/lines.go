package lexstate

import (
	"bytes"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/lexer"
)

const (
	tabStop = 8
	// mostWidth keeps the width of an endless stream of blanks from wrapping.
	mostWidth = 1 << 30
)

type indentation struct {
	// widths holds the open levels from index 1 on. Below them stands the width 0.
	widths [1 + format.MaxIndents]int32
	levels int
	// width is that of the blanks that start a line which has no token yet.
	// measured is set once something else has followed them.
	width    int32
	measured bool
}

func (s *State) advanceLine(inserted []uint16, roles lexer.Roles, t *Token) []uint16 {
	lastLF := -1
	if roles&lexer.Break != 0 && s.depth == 0 {
		lastLF = bytes.LastIndexByte(t.Text, '\n')
	}
	switch {
	case t.Rule == lexer.BodyRule:
		// A body is whole lines of its own, which neither end nor indent anything.
		s.width, s.measured = 0, false
	case lastLF >= 0:
		if s.EndLine() {
			inserted = append(inserted, s.rules.LineEnd)
		}
		s.Measure(t.Text[lastLF+1:])
	case s.InLine:
	case roles&lexer.Trivia != 0:
		s.Measure(t.Text)
	default:
		inserted = s.StartLine(inserted)
	}
	return inserted
}

// EndLine moves past a line break. It reports whether the token LineEnd is due before it.
func (s *State) EndLine() bool {
	due := s.InLine && s.rules.EndsLineAfter(int(s.Previous))
	s.InLine, s.width, s.measured = false, 0, false
	if due {
		s.NotePrevious(int(s.rules.LineEnd), -1)
	}
	return due
}

// Measure takes in more of the text between a line's start and its first token.
func (s *State) Measure(text []byte) {
	if s.measured || s.rules.Indent == 0 {
		return
	}
	width := s.width
	for _, b := range text {
		switch b {
		case ' ':
			width = min(width+1, mostWidth)
		case '\t':
			width = min(width&^(tabStop-1)+tabStop, mostWidth)
		case '\f':
			width = 0
		default:
			s.width, s.measured = width, true
			return
		}
	}
	s.width = width
}

// Indentation returns the width of the innermost open level.
func (s *State) Indentation() int { return int(s.widths[s.levels]) }

// AddSpaces is Measure for a count of spaces.
func (s *State) AddSpaces(count int) {
	if !s.measured && s.rules.Indent != 0 {
		s.width = min(s.width+int32(count), mostWidth)
	}
}

// StartLine moves to a line's first token. It appends the kinds of the zero-width
// tokens that its indentation gives.
func (s *State) StartLine(inserted []uint16) []uint16 {
	width := s.width
	s.InLine, s.width, s.measured = true, 0, false
	switch {
	case width == s.widths[s.levels] || s.depth > 0:
		return inserted
	case width < s.widths[s.levels]:
		return s.dedent(inserted, width)
	case s.levels == format.MaxIndents:
		return append(inserted, lexer.ErrorKind)
	}
	s.levels++
	s.widths[s.levels] = width
	return append(inserted, s.rules.Indent)
}

func (s *State) dedent(inserted []uint16, width int32) []uint16 {
	for ; width < s.widths[s.levels]; s.levels-- {
		inserted = append(inserted, s.rules.Dedent)
	}
	if width != s.widths[s.levels] {
		inserted = append(inserted, lexer.ErrorKind)
	}
	return inserted
}
