package lexer

import (
	"slices"

	"github.com/triepack/triepack/internal/flat"
)

// Outcome is the token that ends in a state of the lanes. In a dialect with state,
// a key below -1 marks a token that needs more work: see the constants and SwitchKey.
type Outcome struct{ Kind, Key int32 }

const (
	// RestKey marks a run of the rest. It is whole only if the token after it is.
	RestKey = -2
	// LineEndKey marks a line break before which LineEnd is due, if Derived.FiniteLines is set.
	LineEndKey = -3
)

// SwitchKey returns the mark of a rule that pops or pushes, and the rule of such a mark.
func SwitchKey(rule int32) int32 { return LineEndKey - 1 - rule }

// Shortcut replaces the transition at an index.
type Shortcut struct{ Index, State uint32 }

// Lanes is an optional automaton for the whole lexer. It takes one step a byte
// and never rewinds, so several stretches of a text can run side by side.
// format/lexer.fbs gives the order of its states, and describes each field.
type Lanes struct {
	Transitions []uint16
	Outcomes    []Outcome

	Initial           uint16
	FirstSkippedStart uint16
	FirstStart        uint16
	FirstInside       uint16
	FirstStuck        uint16

	WideTransitions []uint16
	WideClasses     []uint16
	Shortcuts       []Shortcut

	Contexts []uint16
	Initials []uint16

	// The rest is not stored: Derive works it out from proven tables.

	// Stored is Transitions as they are, without shortcuts or wide columns.
	Stored Table
	// Emitted is the outcomes as the kernels take them. With state, each kind is Effects.
	Emitted []Outcome
	// LateSkips holds the first bytes of tokens that may turn out to be skipped
	// only later, as "/" does if comments are. It is for a dialect without state.
	LateSkips []byte
	// SkipsLate is set if there are such tokens.
	SkipsLate bool
	// Switches is set if an outcome is marked, and Filters if the previous token
	// decides which rules compete.
	Switches, Filters bool

	extension *lazyExtension
}

const (
	// LaneColumns counts one column for each ASCII byte, and one for all others.
	LaneColumns = 129
	// LaneStrideUnit divides the stride.
	LaneStrideUnit = 8
	// MaxLaneStates lets a column's start, in those units, fit 16 bits.
	MaxLaneStates = 4088
	// MaxWideLaneStates does the same when there are wide columns.
	MaxWideLaneStates = 3848
	// MaxWideClasses is the number of classes that can have a column.
	MaxWideClasses = 7
)

// The start of the last wide column fits 16 bits, or this does not compile.
const _ uint16 = (FirstWideClass + MaxWideClasses - 1) * MaxWideLaneStates / LaneStrideUnit

// Table is the transitions of the lanes, in the form that kernels take.
type Table struct {
	Transitions []uint16
	// Columns holds, by symbol, where its column starts.
	Columns *[256]uint32
	// Stride is the distance between columns.
	Stride int
	// LastSymbol has the last column, which higher bytes share.
	LastSymbol byte
}

func newTable(transitions []uint16, stride int) Table {
	t := Table{transitions, new([256]uint32), stride, byte(len(transitions)/stride - 1)}
	for b := range t.Columns {
		t.Columns[b] = uint32(min(b, int(t.LastSymbol)) * stride)
	}
	return t
}

// Next returns the state after a symbol.
func (t *Table) Next(state uint16, symbol byte) uint16 {
	return t.Transitions[t.Columns[symbol]+uint32(state)]
}

// Derive fills in the fields that are not stored.
func (l *Lanes) Derive(lexer *Lexer) {
	l.Stored, l.extension = newTable(l.Transitions, l.Stride()), new(lazyExtension)
	if lexer.Stateful.Present() {
		l.deriveState(lexer)
		return
	}
	l.Emitted = l.Outcomes
	skipsKeys := slices.ContainsFunc(l.Outcomes, func(o Outcome) bool { return o.Key >= 0 && lexer.Skipped[o.Kind] != 0 })
	skipsRule := func(rule uint16) bool { return lexer.Skipped[lexer.Rules[rule].Kind] != 0 }
	for i, entry := range lexer.Dispatch {
		b := byte(i)
		if !l.mayStartShown(b) {
			continue
		}
		if skipsKeys && entry.Literals != NoLiterals || slices.ContainsFunc(lexer.RulesAt(b), skipsRule) {
			l.LateSkips = append(l.LateSkips, b)
		}
	}
	l.SkipsLate = len(l.LateSkips) > 0
}

// mayStartShown reports whether the lanes may emit a token that starts with b.
func (l *Lanes) mayStartShown(b byte) bool {
	shown := func(state uint16) bool { return !l.Skips(state) && !l.Stuck(state) }
	for column := l.Stride(); b >= High && column < len(l.WideTransitions); column += l.Stride() {
		if shown(l.WideTransitions[column+int(l.Initial)]) {
			return true
		}
	}
	return shown(l.Stored.Next(l.Initial, b))
}

// Stride returns the distance between columns.
func (l *Lanes) Stride() int { return len(l.Transitions) / LaneColumns }

// Present reports whether the pack has lanes.
func (l *Lanes) Present() bool { return len(l.Outcomes) > 0 }

// Stuck reports whether a state hands the current token to the exact lexer.
func (l *Lanes) Stuck(state uint16) bool { return state >= l.FirstStuck }

// Starts reports whether a state stands on a token's first byte.
func (l *Lanes) Starts(state uint16) bool {
	return l.FirstSkippedStart <= state && state < l.FirstInside
}

// Skips reports whether a state stands in a token that is surely skipped, and
// that means nothing to the dialect's state.
func (l *Lanes) Skips(state uint16) bool { return state < l.FirstStart }

// InitialIn returns the state before a token's first byte, in a dialect with state.
func (l *Lanes) InitialIn(s *Stateful, mode, below int, previous uint8) uint16 {
	return l.Initials[int(l.Contexts[mode*len(s.Modes)+below])*int(s.PreviousCount)+int(previous)]
}

// ReadLanes views the lanes.
func ReadLanes(t flat.Table) Lanes {
	return Lanes{
		Transitions:       flat.Vector[uint16](t, 0, "transitions"),
		Outcomes:          flat.Vector[Outcome](t, 1, "outcomes"),
		Initial:           flat.Scalar[uint16](t, 2, "initial"),
		FirstSkippedStart: flat.Scalar[uint16](t, 3, "first_quiet_start"),
		FirstStart:        flat.Scalar[uint16](t, 4, "first_start"),
		FirstInside:       flat.Scalar[uint16](t, 5, "first_inside"),
		FirstStuck:        flat.Scalar[uint16](t, 6, "first_stuck"),
		WideTransitions:   flat.Vector[uint16](t, 7, "wide_transitions"),
		WideClasses:       flat.Vector[uint16](t, 8, "wide_classes"),
		Shortcuts:         flat.Vector[Shortcut](t, 9, "shortcuts"),
		Contexts:          flat.Vector[uint16](t, 10, "contexts"),
		Initials:          flat.Vector[uint16](t, 11, "initials"),
	}
}
