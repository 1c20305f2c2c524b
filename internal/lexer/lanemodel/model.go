// Package lanemodel follows all of a lexer's alternatives at once, a byte at a
// time and without rewinding. The builder turns its states into the lanes
// automaton, and the validator holds a pack's automaton against it.
//
// Whatever one byte of lookahead cannot settle is Stuck, and is left to the
// exact lexer: rewinds, errors, nesting, closers that repeat their opener, and
// characters beyond ASCII that a rule tells apart.
package lanemodel

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// High stands for every byte from 0x80 up. The symbols below it are ASCII.
const High = utf8.RuneSelf

// State is what is known about an unfinished token. The zero value stands
// before the first token.
type State struct {
	literal cursor
	threads []thread
	// Quiet is set when the token's first byte showed that it is skipped.
	Quiet bool
}

// Key returns a string that equal states share.
func (s State) Key() string {
	key := s.literal.appendKey(make([]byte, 0, 64))
	for _, t := range s.threads {
		key = binary.LittleEndian.AppendUint16(key, t.rule)
		key = binary.LittleEndian.AppendUint16(key, t.state)
		key = append(append(key, byte(t.phase), byte(len(t.pending))), t.pending...)
	}
	return string(appendBool(key, s.Quiet))
}

func appendBool(key []byte, value bool) []byte {
	if value {
		return append(key, 1)
	}
	return append(key, 0)
}

func (s State) alive() bool { return s.literal.alive || len(s.threads) > 0 }

func (s State) equal(other State) bool {
	return s.literal == other.literal && s.Quiet == other.Quiet && slices.Equal(s.threads, other.threads)
}

// Move is what one byte does.
type Move struct {
	Stuck bool
	// Starts is set when the byte starts a token. Ended is then the token
	// before it, unless there was none.
	Starts bool
	Ended  lexer.Outcome
	Next   State
}

func (m Move) equal(other Move) bool {
	return m.Stuck == other.Stuck && m.Starts == other.Starts && m.Ended == other.Ended && m.Next.equal(other.Next)
}

// NoOutcome stands where no token ends.
var NoOutcome = lexer.Outcome{Kind: lexer.ErrorKind, Key: -1}

var stuck = Move{Stuck: true}

// Model is the model of one pack's lexer.
type Model struct {
	pack  *section.Pack
	rules *lexer.Lexer
	start State
	// foldedFromHigh marks the ASCII bytes that other characters fold to.
	foldedFromHigh [High]bool
}

// New returns the model of a pack that has its keys, trie and lexer.
func New(pack *section.Pack) *Model {
	m := &Model{pack: pack, rules: &pack.Lexer}
	m.start.literal.alive = len(pack.Trie.Nodes) > 0
	for i, rule := range pack.Lexer.Rules {
		m.start.threads = append(m.start.threads, thread{rule: uint16(i), state: rule.Start, phase: atStart})
	}
	for from, to := range pack.Fold.Changes {
		if from >= High && uint32(to) < High {
			m.foldedFromHigh[to] = true
		}
	}
	return m
}

// character is an ASCII byte, or High with one of the classes beyond ASCII.
type character struct {
	symbol byte
	class  int
}

// Step returns what a symbol does in a state.
func (m *Model) Step(from State, symbol byte) Move {
	if symbol < High {
		return m.step(from, character{symbol, int(m.rules.ASCIIClasses[symbol])})
	}
	// The automaton takes a character for one to four Highs, which is sound
	// only if all after the first change nothing.
	move := m.stepHigh(from)
	if move.Stuck || !m.stepHigh(move.Next).equal(Move{Next: move.Next}) {
		return stuck
	}
	return move
}

func (m *Model) stepHigh(from State) (move Move) {
	for i, class := range m.rules.Derived.HighClasses {
		next := m.step(from, character{High, int(class)})
		if i > 0 && !next.equal(move) {
			return stuck
		}
		move = next
	}
	return move
}

func (m *Model) step(from State, c character) Move {
	ended := NoOutcome
	if from.alive() {
		next, bid, ok := m.advance(from, c)
		if ok && next.alive() {
			return Move{Next: next}
		}
		if !ok || !bid.made || bid.givesBack {
			return stuck
		}
		ended = bid.Outcome
	}
	next, _, ok := m.advance(m.start, c)
	if !ok || !next.alive() {
		return stuck
	}
	next.Quiet = m.surelySkipped(next)
	return Move{Starts: true, Ended: ended, Next: next}
}

// bid is a match that ends just before the character at hand.
type bid struct {
	lexer.Outcome
	made, givesBack bool
}

// advance moves every alternative past c. It returns the best bid among them,
// which wins if none lives on, and false if one of them cannot be followed.
func (m *Model) advance(from State, c character) (next State, best bid, ok bool) {
	next.Quiet = from.Quiet
	if next.literal, best, ok = m.advanceLiteral(from.literal, c); !ok {
		return next, best, false
	}
	for _, t := range from.threads {
		moved, offer := m.advanceThread(t, c)
		if moved.phase == lost {
			return next, best, false
		}
		if moved.phase != over {
			next.threads = append(next.threads, moved)
		}
		if !best.made {
			best = offer
		}
	}
	return next, best, true
}

func (m *Model) surelySkipped(s State) bool {
	shown := func(t thread) bool {
		rule := &m.rules.Rules[t.rule]
		// A delimited token may turn out to be an error.
		return m.rules.Skipped[rule.Kind] == 0 || rule.Has(lexer.Delimited)
	}
	return !s.literal.alive && !slices.ContainsFunc(s.threads, shown)
}

func (m *Model) inClass(class lexer.State, c character) bool {
	return m.rules.Next(class, c.class) != lexer.Dead
}
