package lexer

import (
	"slices"

	"github.com/triepack/triepack/internal/flat"
)

// Outcome is the token that ends in a state of the lanes.
type Outcome struct{ Kind, Key int32 }

// Lanes is an optional automaton for the whole lexer. It takes one step a byte
// and never rewinds, so several stretches of a text can run side by side.
// format/lexer.fbs gives the order of its states.
type Lanes struct {
	Transitions []uint16
	Outcomes    []Outcome

	Initial         uint16
	FirstQuietStart uint16
	FirstStart      uint16
	FirstInside     uint16
	FirstStuck      uint16

	// The rest is not stored: Derive works it out from proven tables.

	// Columns holds, by byte, where its column starts in Transitions.
	Columns *[256]uint32
	// LateSkips holds the first bytes of tokens that may turn out to be skipped
	// only later, as "/" does if comments are.
	LateSkips []byte
}

// Derive fills in the fields that are not stored.
func (l *Lanes) Derive(lexer *Lexer) {
	l.Columns = new([256]uint32)
	for b := range l.Columns {
		l.Columns[b] = uint32(min(b, LaneColumns-1) * l.Stride())
	}
	skipsKeys := slices.ContainsFunc(l.Outcomes, func(o Outcome) bool { return o.Key >= 0 && lexer.Skipped[o.Kind] != 0 })
	skipsRule := func(rule uint16) bool { return lexer.Skipped[lexer.Rules[rule].Kind] != 0 }
	for i, entry := range lexer.Dispatch {
		b := byte(i)
		if first := l.Next(l.Initial, b); l.Quiet(first) || l.Stuck(first) {
			continue
		}
		if skipsKeys && entry.Literals != NoLiterals || slices.ContainsFunc(lexer.RulesAt(b), skipsRule) {
			l.LateSkips = append(l.LateSkips, b)
		}
	}
}

const (
	// LaneColumns counts one column for each ASCII byte, and one for all others.
	LaneColumns = 129
	// LaneStrideUnit divides the stride.
	LaneStrideUnit = 8
	// MaxLaneStates lets a column's start, in those units, fit 16 bits.
	MaxLaneStates = 4088
)

// Stride returns the distance between columns.
func (l *Lanes) Stride() int { return len(l.Transitions) / LaneColumns }

// Present reports whether the pack has lanes.
func (l *Lanes) Present() bool { return len(l.Outcomes) > 0 }

// Stuck reports whether a state hands the current token to the exact lexer.
func (l *Lanes) Stuck(state uint16) bool { return state >= l.FirstStuck }

// Next returns the state after b.
func (l *Lanes) Next(state uint16, b byte) uint16 {
	return l.Transitions[l.Columns[b]+uint32(state)]
}

// Starts reports whether a state stands on a token's first byte.
func (l *Lanes) Starts(state uint16) bool {
	return l.FirstQuietStart <= state && state < l.FirstInside
}

// Quiet reports whether a state stands in a token that is surely skipped.
func (l *Lanes) Quiet(state uint16) bool { return state < l.FirstStart }

// ReadLanes views the lanes.
func ReadLanes(t flat.Table) Lanes {
	return Lanes{
		Transitions:     flat.Vector[uint16](t, 0, "transitions"),
		Outcomes:        flat.Vector[Outcome](t, 1, "outcomes"),
		Initial:         flat.Scalar[uint16](t, 2, "initial"),
		FirstQuietStart: flat.Scalar[uint16](t, 3, "first_quiet_start"),
		FirstStart:      flat.Scalar[uint16](t, 4, "first_start"),
		FirstInside:     flat.Scalar[uint16](t, 5, "first_inside"),
		FirstStuck:      flat.Scalar[uint16](t, 6, "first_stuck"),
	}
}
