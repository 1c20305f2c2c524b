// Package lexer turns a text into batches of tokens with their positions.
//
// One automaton holds the whole lexer, and takes a step for each byte. A step waits
// for the one before it, so a chunk is cut into lanes that run side by side, each from
// a guessed state. This is speculative lexing. It rests on what Mytkowicz, Musuvathi and
// Schulte call convergence (Data-Parallel Finite-State Machines, 2014): runs from
// different states soon meet. The states then become bit masks of token starts, as in
// the first stage of simdjson (Langdale and Lemire, 2019). With two lanes, where S is a
// state that starts a token:
//
//	text       x=count|er+1
//	speculate  SSS....|S.SS   the second lane guesses that "er" is a token
//	repair     SSS....|..SS   run on from the first, until the states meet at "+"
//	emit       x = counter + 1
//
// Package exact takes each token on which the automaton is stuck. docs/lexing.md says more.
package lexer

import (
	"math"
	"sync"

	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// ErrorKind covers text that nothing matches.
const ErrorKind = lexer.ErrorKind

// Token has the shape of scan.Token, so that a loop can hold it in registers.
// Assembly knows its layout.
type Token struct {
	Kind, Key int32
	Span
	Position
}

// Span is scan.Span.
type Span struct{ Start, End int }

// Position is scan.Position.
type Position struct{ Line, Column int32 }

// Options say how to treat a text.
type Options struct {
	ShowSkipped bool
	// Unfinished means that more text may follow, so that tokenizing stops
	// before the first token that it could change.
	Unfinished bool
}

// batch has room for a token at each byte of a segment.
type batch [segmentBytes]Token

// exactBatch is how many tokens the exact lexer finds at a time, few enough to
// stay in the first-level cache.
const exactBatch = 256

// Tokenizer works through one text.
type Tokenizer struct {
	// The buffers come first, where the allocator aligns them to cache lines.
	batch batch
	chunk chunk

	cursor

	// The exact lexer takes the tokens that start before exactUntil, and the
	// lanes those after.
	exactUntil int
	bounds     bounds

	// laidOut holds a segment's tokens with the zero-width ones among them.
	laidOut  []Token
	inserted []uint16
}

var pool = sync.Pool{New: func() any { return new(Tokenizer) }}

// Get returns a Tokenizer that is ready for Reset.
func Get() *Tokenizer {
	t, _ := pool.Get().(*Tokenizer)
	return t
}

// Release lets go of the pack and the text, and gives t back for reuse.
func (t *Tokenizer) Release() {
	t.pack, t.text, t.chunk.symbols, t.chunk.table = nil, nil, nil, nil
	t.exact.Reset(nil, nil)
	pool.Put(t)
}

// Reset starts on a text at pos, which counts as line 1, column 1.
func (t *Tokenizer) Reset(pack *section.Pack, text []byte, pos int, options Options) {
	t.pack, t.chunk.wide = pack, false
	t.exact.Reset(pack, text)
	t.start(text, pos, options)
}

// Continue is Reset for the text from where t stopped on, and keeps the dialect's state.
func (t *Tokenizer) Continue(text []byte, pos int, options Options) {
	t.exact.Continue(text)
	t.start(text, pos, options)
}

// StillUnsettled reports whether t would surely stop in the same place in text,
// which is its unfinished text made longer. It reads little more than the new part.
func (t *Tokenizer) StillUnsettled(text []byte) bool { return t.exact.StillStarved(text) }

func (t *Tokenizer) start(text []byte, pos int, options Options) {
	t.text, t.options = text, options
	t.pos, t.at = pos, position.Start()
	t.exactUntil = len(text)
	if lanes := &t.pack.Lanes; lanes.Present() {
		t.exactUntil = pos
		t.bounds.set(lanes, options.ShowSkipped)
		t.chunk.known, t.chunk.end, t.chunk.backoff, t.chunk.reach = 0, 0, 0, segmentBytes
	}
}

// Stopped returns where the text that is not yet tokenized starts.
func (t *Tokenizer) Stopped() (int, position.Position) { return t.pos, t.at }

// Next returns more tokens, which hold until the next call, or none at the end.
func (t *Tokenizer) Next() []Token {
	var tokens []Token
	for len(tokens) == 0 && t.pos < len(t.text) {
		switch {
		case t.pos < t.exactUntil || t.exact.State.Queued(): // The lanes know nothing of here-documents.
			tokens = t.appendExact(t.batch[:0], min(t.exactUntil, len(t.text)))
		case max(t.at.Line, t.at.Column) > math.MaxInt32-segmentBytes:
			t.leaveToExact(t.pos + 1) // The lanes count in 32 bits, and would wrap.
		default:
			tokens = t.nextSegment()
		}
	}
	if len(tokens) == 0 && t.pack.Lexer.Stateful.Present() && !t.options.Unfinished {
		return t.appendInserted(t.batch[:0], t.exact.Finish())
	}
	return tokens
}

func saturated(at position.Position) Position {
	return Position{int32(min(at.Line, math.MaxInt32)), int32(min(at.Column, math.MaxInt32))}
}
