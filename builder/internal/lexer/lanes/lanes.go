// Package lanes builds the automaton that tokenizes several stretches of a text
// side by side.
package lanes

import (
	"github.com/triepack/triepack/internal/lexer/lanemodel"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

const symbols = lexer.LaneColumns

// The first states found, before they are put in the format's order.
const (
	// astray is the stuck state for a byte that starts no token.
	astray = iota
	searching
	initial
)

type state struct {
	lanemodel.State
	starts, stuck bool
	outcome       lexer.Outcome
	next          [symbols]uint16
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
func Build(pack *section.Pack) lexer.Lanes {
	if len(pack.Lexer.Rules) == 0 || pack.Lexer.Stateful.Present() {
		return lexer.Lanes{}
	}
	a := &automaton{model: lanemodel.New(pack), numbers: map[stateKey]uint16{}}
	for range initial + 1 {
		a.states = append(a.states, &state{outcome: lanemodel.NoOutcome})
	}
	a.states[astray].stuck = true
	for i := initial; i < len(a.states); i++ {
		a.expand(a.states[i])
	}
	a.addRecovery()
	return a.tables()
}

// expand finds a state's transitions, and leaves the stuck ones astray. A state has one outcome, so where the
// next byte decides between several, all but the most common get stuck.
func (a *automaton) expand(from *state) {
	var moves [symbols]lanemodel.Move
	votes := map[lexer.Outcome]int{}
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
	if !known && len(a.states) < lexer.MaxLaneStates-symbols {
		number = uint16(len(a.states))
		a.numbers[key] = number
		a.states = append(a.states, &state{State: move.Next, starts: move.Starts, outcome: lanemodel.NoOutcome})
	}
	return number
}

// addRecovery says how a stuck lane guesses its way on, so that its states are of
// use once the exact lexer has dealt with the token. A wrong guess costs only time.
//
// The guess is that the byte which got it stuck starts a token. If no token
// starts so, the lane probably began inside a comment or a string, and it waits
// for the end of the line or a quote.
func (a *automaton) addRecovery() {
	found := a.states[initial:]
	copies := map[uint16]uint16{astray: astray}
	for symbol := range byte(symbols) {
		guess := a.states[initial].next[symbol]
		if guess == astray && symbol == lanemodel.High {
			guess = initial
		}
		if _, made := copies[guess]; !made {
			copies[guess] = uint16(len(a.states))
			a.states = append(a.states, &state{stuck: true, outcome: lanemodel.NoOutcome})
		}
		wait := uint16(searching)
		if symbol == '\n' || a.isQuote(symbol) {
			wait = initial
		}
		a.states[astray].next[symbol], a.states[searching].next[symbol] = wait, wait
		for _, s := range found {
			if s.next[symbol] == astray {
				s.next[symbol] = copies[guess]
			}
		}
	}
	for original, stuck := range copies {
		a.states[stuck].next = a.states[original].next
	}
}

// isQuote reports whether words between two of this symbol make one whole token.
func (a *automaton) isQuote(symbol byte) bool {
	at := a.states[initial].next[symbol]
	for _, next := range []byte{'a', ' ', 'a', symbol} {
		if at = a.states[at].next[next]; a.states[at].stuck || a.states[at].starts {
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
	stuckGroup
)

func (s *state) group() int {
	switch {
	case s.stuck:
		return stuckGroup
	case s.Quiet && s.starts:
		return quietStart
	case s.Quiet:
		return quietInside
	case s.starts:
		return shownStart
	}
	return shownInside
}

func (a *automaton) tables() lexer.Lanes {
	var lanes lexer.Lanes
	var firsts [stuckGroup + 1]uint16
	renumbered := make([]uint16, len(a.states))
	for group := range firsts {
		firsts[group] = uint16(len(lanes.Outcomes))
		for number, s := range a.states {
			if s.group() == group {
				renumbered[number] = uint16(len(lanes.Outcomes))
				lanes.Outcomes = append(lanes.Outcomes, s.outcome)
			}
		}
	}
	lanes.Initial, lanes.FirstStuck = renumbered[initial], firsts[stuckGroup]
	lanes.FirstQuietStart, lanes.FirstStart, lanes.FirstInside = firsts[quietStart], firsts[shownStart], firsts[shownInside]

	// An odd number of units spreads the columns over the cache's sets.
	stride := ((len(a.states)+lexer.LaneStrideUnit-1)/lexer.LaneStrideUnit | 1) * lexer.LaneStrideUnit
	lanes.Transitions = make([]uint16, symbols*stride)
	for number, s := range a.states {
		for symbol, next := range s.next {
			lanes.Transitions[symbol*stride+int(renumbered[number])] = renumbered[next]
		}
	}
	return lanes
}
