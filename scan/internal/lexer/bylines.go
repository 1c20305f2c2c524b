package lexer

import (
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
)

// LineTokenizer works through a text a line at a time. It uses the exact lexer alone,
// since the lanes run ahead and keep no state for the places that they pass.
type LineTokenizer struct {
	cursor
	tokens   []Token
	snapshot []byte
	// looked is the end of the text on which the tokens before Resume depended.
	looked int
}

// Resume starts at pos, which lies in the text, in a state that Snapshot gave for the same pack.
func (l *LineTokenizer) Resume(pack *section.Pack, text []byte, options Options, from Place, state string) {
	l.pack, l.text, l.options = pack, text, options
	l.pos, l.at, l.looked = from.Offset, from.Position, from.Looked
	l.exact.Reset(pack, text)
	l.snapshot = append(l.snapshot[:0], state...)
	l.exact.State.Restore(l.snapshot)
}

// Place is where LineTokenizer stands.
type Place struct {
	Offset int
	position.Position
	// Looked is the end of the text on which the tokens before Offset may depend.
	Looked int
}

// Place returns where the next line starts.
func (l *LineTokenizer) Place() Place {
	return Place{l.pos, l.at, max(l.looked, l.exact.Looked(l.pos))}
}

// Snapshot returns the dialect's state, as bytes that hold until the next call.
func (l *LineTokenizer) Snapshot() []byte {
	l.snapshot = l.exact.State.AppendSnapshot(l.snapshot[:0])
	return l.snapshot
}

// Next returns the tokens up to the first that holds an LF, which hold until the
// next call. It reports false if it came to the end of the text instead.
func (l *LineTokenizer) Next() ([]Token, bool) {
	l.tokens = l.tokens[:0]
	for line := l.at.Line; l.at.Line == line; {
		if l.pos == len(l.text) {
			l.tokens = l.appendInserted(l.tokens, l.exact.Finish())
			return l.tokens, false
		}
		l.tokens = l.appendExact(l.tokens, l.pos)
	}
	return l.tokens, true
}
