package scan

import (
	"errors"
	"fmt"
	"math"

	"github.com/triepack/triepack/internal/lexer/lexstate"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan/internal/lexer"
)

// LexState is all that a dialect remembers at a place in a text: its modes, the
// previous token, the indentation and the queued here-documents. Equal states
// give equal tokens for equal text. The zero value is the state at the start of
// a text; any other holds for one pack only.
type LexState struct {
	pack     uint64 // its checksum
	snapshot string
}

// Checkpoint is a place from which a [LineTokenizer] can resume. The zero value is
// the start of a text. After an edit before it, move Offset and Position with the text.
type Checkpoint struct {
	// Offset is where the next token starts: at a line's start, or after the token
	// that spans it.
	Offset int
	Position
	State LexState
	// Lookahead is how many bytes from Offset on the earlier tokens may depend on.
	// An edit that starts before Offset+Lookahead needs an earlier checkpoint.
	Lookahead int
}

// LineTokenizer gives the tokens of [Pack.Tokens] a line at a time, with a
// checkpoint between lines. After an edit, an editor resumes from a checkpoint
// before it, and stops where offset and state agree with those of its last run.
// A LineTokenizer is slower than [Pack.Tokens], and is for one goroutine at a time.
type LineTokenizer struct {
	engine  lexer.LineTokenizer
	pack    *Pack
	options lexer.Options
	// state is the last one handed out. Most lines share it, and so allocate nothing.
	state LexState
}

// NewLineTokenizer returns a LineTokenizer at the start of text.
func (p *Pack) NewLineTokenizer(text []byte, options ...TokenOption) *LineTokenizer {
	t := &LineTokenizer{pack: p, options: tokenOptions(options)}
	t.resume(text, Checkpoint{})
	return t
}

// AppendLine appends the tokens up to and including the first that holds an LF,
// whether that one is shown or not. If it comes to the end of the text instead, it
// appends the zero-width tokens that stand there, and reports false.
func (t *LineTokenizer) AppendLine(tokens []Token) (_ []Token, more bool) {
	line, more := t.engine.Next()
	for _, token := range line {
		tokens = append(tokens, publicToken(token))
	}
	return tokens, more
}

// Checkpoint returns the place at which the next call of AppendLine starts.
func (t *LineTokenizer) Checkpoint() Checkpoint {
	switch snapshot := t.engine.Snapshot(); {
	case len(snapshot) == 0:
		t.state = LexState{}
	case string(snapshot) != t.state.snapshot:
		t.state = LexState{t.pack.Checksum(), string(snapshot)}
	}
	place := t.engine.Place()
	at := Position{int32(min(place.Line, math.MaxInt32)), int32(min(place.Column, math.MaxInt32))}
	return Checkpoint{place.Offset, at, t.state, place.Looked - place.Offset}
}

// Resume goes on from a checkpoint, in a text that may have changed since. It
// fails if the checkpoint lies outside the text, or has the state of another pack.
func (t *LineTokenizer) Resume(text []byte, from Checkpoint) error {
	if from.Offset < 0 || from.Offset > len(text) {
		return fmt.Errorf("the checkpoint's offset %d lies outside the text of %d bytes", from.Offset, len(text))
	}
	if from.State != (LexState{}) && (from.State.pack != t.pack.Checksum() || !lexstate.Fits([]byte(from.State.snapshot), &t.pack.tables().Lexer)) {
		return errors.New("the checkpoint's state belongs to another pack")
	}
	t.resume(text, from)
	return nil
}

func (t *LineTokenizer) resume(text []byte, from Checkpoint) {
	place := lexer.Place{
		Offset:   from.Offset,
		Position: position.Position{Line: max(int64(from.Line), 1), Column: max(int64(from.Column), 1)},
		Looked:   from.Offset + from.Lookahead,
	}
	if place.Offset == 0 {
		place.Offset = position.BOMLength(text)
	}
	t.engine.Resume(t.pack.tables(), text, t.options, place, from.State.snapshot)
}
