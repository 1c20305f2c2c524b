package lexer

import (
	"math"

	"github.com/triepack/triepack/internal/section/lexer"
)

const (
	// A repair that is in the same state after so many bytes is likely to be in a long run.
	repairStride = 16
	// A lane that is still wrong after so many other strides is likely to stay so. It
	// may have taken the closer of a string for an opener, and all that follows inside out.
	mostStrides = 5
	// leastQuarter is the shortest stretch that is worth a guess of its own.
	leastQuarter = 48
)

// repairLanes makes the states of a segment true, up to the first stuck one.
func (t *Tokenizer) repairLanes() {
	c, lanes := &t.chunk, &t.pack.Lanes
	limit := min(c.end, c.known+c.reach) - c.start
	for left, stuck := segmentLanes, false; left > 0 && !stuck && c.known-c.start < limit; left-- {
		from := c.known - c.start
		laneEnd := min(c.end-c.start, (from/laneBytes+1)*laneBytes)
		to := min(laneEnd, limit)
		var state uint16
		if c.known > t.pos {
			state = c.states[from-1]
		} else {
			state = t.initial()
		}
		guessed := c.states[to-1]
		stuck = repairLane(c.table, lanes, state, c.states[from:to], c.symbols[from:], c.speculated)
		if to < laneEnd && c.states[to-1] != guessed {
			// The guess there no longer follows from the state before it.
			c.states[to] = lanes.FirstStuck
		}
		c.known = c.start + to
	}
}

// initial returns the state of the lanes before the next token's first byte.
func (t *Tokenizer) initial() uint16 {
	rules, s := &t.pack.Lexer.Stateful, &t.exact.State
	if !rules.Present() || t.pack.Lexer.Derived.FiniteLines && !s.InLine {
		return t.pack.Lanes.Initial
	}
	return t.pack.Lanes.InitialIn(rules, s.Mode(), s.Below(), s.Previous)
}

// repairLane overwrites a lane's states with the true ones, as far as they differ.
// It reports true if the automaton gets stuck before that.
//
// Each state that it leaves follows from the one before it, unless that is stuck.
// Later repairs rely on that.
func repairLane(table *lexer.Table, lanes *lexer.Lanes, from uint16, states []uint16, symbols []byte, speculated bool) bool {
	r := repairer{table, lanes.FirstStuck, speculated}
	if speculated {
		done, stuck := r.repair(from, states, symbols, mostStrides)
		if stuck || done == len(states) {
			return stuck
		}
		from, states, symbols = states[done-1], states[done:], symbols[done:]
	}
	quarter, stuck := len(states)/4, false
	if quarter < leastQuarter && !speculated {
		return r.stepAll(from, states, symbols)
	}
	if quarter < leastQuarter {
		last, met := r.stepUntilMet(from, states, symbols)
		return !met && lanes.Stuck(last)
	}
	speculateQuarters(table, from, lanes.Initial, states[:4*quarter], symbols)
	for start := quarter; start < len(states); start += quarter {
		r.speculated = start < 4*quarter
		_, stuckHere := r.repair(states[start-1], states[start:min(start+quarter, len(states))], symbols[start:], math.MaxInt)
		stuck = stuck || stuckHere
	}
	return stuck
}

type repairer struct {
	*lexer.Table
	firstStuck uint16
	// speculated is set if the states hold guesses.
	speculated bool
}

// repair returns how many states are true. That is all, unless it is stuck or has
// used up its strides.
func (r *repairer) repair(from uint16, states []uint16, symbols []byte, strides int) (done int, stuck bool) {
	for state := from; done < len(states) && strides > 0; {
		before, end := state, min(len(states), done+repairStride)
		var met bool
		if state, met = r.stepUntilMet(state, states[done:end], symbols[done:]); met {
			return len(states), false
		}
		if done = end; state >= r.firstStuck {
			return done, true
		}
		if state == before {
			done += r.fillRun(state, states[done:], symbols[done:])
		} else {
			strides--
		}
	}
	return done, false
}

// stepUntilMet returns the last state, which is the first stuck one if there is
// one. It reports true if it has met a state that was guessed rightly.
func (r *repairer) stepUntilMet(from uint16, states []uint16, symbols []byte) (uint16, bool) {
	columns, transitions, stuck, speculated := r.Columns, r.Transitions, uint(r.firstStuck), r.speculated
	state := uint(from)
	for i, b := range symbols[:len(states)] {
		// Slicing first leaves only a load for the next step to wait for.
		state = uint(transitions[columns[b]:][state])
		if speculated && states[i] == uint16(state) {
			return uint16(state), true
		}
		if states[i] = uint16(state); state >= stuck {
			break
		}
	}
	return uint16(state), false
}

// stepAll is stepUntilMet for a short text, which has no guesses to meet. It reports
// whether the automaton got stuck. Inlined, its loop would be short of registers.
//
//go:noinline
func (r *repairer) stepAll(from uint16, states []uint16, symbols []byte) bool {
	columns, transitions, stuck := r.Columns, r.Transitions, uint(r.firstStuck)
	state := uint(from)
	for i, b := range symbols[:len(states)] {
		state = uint(transitions[columns[b]:len(transitions):len(transitions)][state])
		if states[i] = uint16(state); state >= stuck {
			return true
		}
	}
	return false
}

// fillRun fills in states while they stay the same, as in a comment, and returns how
// many. No step waits for the one before it, so this is several times as fast.
func (r *repairer) fillRun(state uint16, states []uint16, symbols []byte) int {
	columns, row := r.Columns, r.Transitions[state:]
	for i, b := range symbols[:len(states)] {
		if row[columns[b]] != state || states[i] == state && r.speculated {
			return i
		}
		states[i] = state
	}
	return len(states)
}

// speculateQuarters runs the quarters of a stretch side by side, the first from its true state.
func speculateQuarters(table *lexer.Table, from, initial uint16, states []uint16, symbols []byte) {
	columns, transitions, quarter := table.Columns, table.Transitions, len(states)/4
	a, b, c, d := from, initial, initial, initial
	symbols = symbols[:len(states)]
	for i := range quarter {
		a = transitions[columns[symbols[i]]+uint32(a)]
		states[i] = a
		i += quarter
		b = transitions[columns[symbols[i]]+uint32(b)]
		states[i] = b
		i += quarter
		c = transitions[columns[symbols[i]]+uint32(c)]
		states[i] = c
		i += quarter
		d = transitions[columns[symbols[i]]+uint32(d)]
		states[i] = d
	}
}
