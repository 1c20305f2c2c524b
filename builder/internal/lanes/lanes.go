// Package lanes builds the automaton that tokenizes several stretches of a text
// side by side.
package lanes

import (
	"github.com/triepack/triepack/internal/lanemodel"
	"github.com/triepack/triepack/internal/tables"
)

const symbols = tables.LaneColumns

// The first states found, before they are put in the format's order.
const (
	stuck = iota
	searching
	initial
)

type state struct {
	lanemodel.State
	starts  bool
	outcome tables.Outcome
	next    [symbols]uint16
}

type stateKey struct {
	model  string
	starts bool
}

type automaton struct {
	model   *lanemodel.Model
	states  []*state
	numbers map[stateKey]uint16
}

// Build returns the lanes of a pack that has its keys, trie and lexer. A list
// gets none, as nearly all of its tokens are errors.
func Build(pack *tables.Pack) tables.Lanes {
	if len(pack.Lexer.Rules) == 0 {
		return tables.Lanes{}
	}
	a := &automaton{model: lanemodel.New(pack), numbers: map[stateKey]uint16{}}
	for range initial + 1 {
		a.states = append(a.states, &state{outcome: lanemodel.NoOutcome})
	}
	for i := initial; i < len(a.states); i++ {
		a.expand(a.states[i])
	}
	a.addRecovery()
	return a.tables()
}

// expand finds a state's transitions. A state has one outcome, so where the
// next byte decides between several, all but the most common get stuck.
func (a *automaton) expand(from *state) {
	var moves [symbols]lanemodel.Move
	votes := map[tables.Outcome]int{}
	for symbol := range moves {
		move := a.model.Step(from.State, byte(symbol))
		if moves[symbol] = move; move.Starts {
			if votes[move.Ended]++; votes[move.Ended] > votes[from.outcome] {
				from.outcome = move.Ended
			}
		}
	}
	for symbol, move := range moves {
		if !move.Stuck && (!move.Starts || move.Ended == from.outcome) {
			from.next[symbol] = a.number(move)
		}
	}
}

// number returns the state that a move leads to. States are found breadth first,
// so those past the limit lie deep inside long literals; they count as stuck.
func (a *automaton) number(move lanemodel.Move) uint16 {
	key := stateKey{move.Next.Key(), move.Starts}
	number, known := a.numbers[key]
	if !known && len(a.states) < tables.MaxLaneStates {
		number = uint16(len(a.states))
		a.numbers[key] = number
		a.states = append(a.states, &state{State: move.Next, starts: move.Starts, outcome: lanemodel.NoOutcome})
	}
	return number
}

// addRecovery says how a stuck lane guesses where tokens start again: on the
// next line, or after a quote, since a lane that began inside a string soon gets
// stuck. A wrong guess costs only time.
func (a *automaton) addRecovery() {
	for symbol := range byte(symbols) {
		next := uint16(searching)
		if symbol == '\n' || a.isQuote(symbol) {
			next = initial
		}
		a.states[stuck].next[symbol], a.states[searching].next[symbol] = next, next
	}
}

// isQuote reports whether words between two of this symbol make one whole token.
func (a *automaton) isQuote(symbol byte) bool {
	at := a.states[initial].next[symbol]
	for _, next := range []byte{'a', ' ', 'a', symbol} {
		if at = a.states[at].next[next]; at <= initial || a.states[at].starts {
			return false
		}
	}
	return a.states[a.states[at].next[',']].starts
}

// The groups of states, in the format's order.
const (
	quietInside = iota
	quietStart
	shownStart
	shownInside
	searchingGroup
	stuckGroup
)

func (a *automaton) group(number int) int {
	switch s := a.states[number]; {
	case number == stuck:
		return stuckGroup
	case number == searching:
		return searchingGroup
	case s.Quiet && s.starts:
		return quietStart
	case s.Quiet:
		return quietInside
	case s.starts:
		return shownStart
	}
	return shownInside
}

func (a *automaton) tables() tables.Lanes {
	var lanes tables.Lanes
	var firsts [stuckGroup + 1]uint16
	renumbered := make([]uint16, len(a.states))
	for group := range firsts {
		firsts[group] = uint16(len(lanes.Outcomes))
		for number, s := range a.states {
			if a.group(number) == group {
				renumbered[number] = uint16(len(lanes.Outcomes))
				lanes.Outcomes = append(lanes.Outcomes, s.outcome)
			}
		}
	}
	lanes.Initial = renumbered[initial]
	lanes.FirstQuietStart, lanes.FirstStart, lanes.FirstInside = firsts[quietStart], firsts[shownStart], firsts[shownInside]

	// An odd number of units spreads the columns over the cache's sets.
	stride := ((len(a.states)+tables.LaneStrideUnit-1)/tables.LaneStrideUnit | 1) * tables.LaneStrideUnit
	lanes.Transitions = make([]uint16, symbols*stride)
	for number, s := range a.states {
		for symbol, next := range s.next {
			lanes.Transitions[symbol*stride+int(renumbered[number])] = renumbered[next]
		}
	}
	return lanes
}
