package lanes

import "github.com/triepack/triepack/internal/section/lexer"

// The groups of states, in the format's order.
const (
	skippedInside = iota
	skippedStart
	shownStart
	shownInside
	stuckGroup
)

func (s *state) group() int {
	switch {
	case s.stuck:
		return stuckGroup
	case s.Skipped && s.starts:
		return skippedStart
	case s.Skipped:
		return skippedInside
	case s.starts:
		return shownStart
	}
	return shownInside
}

func (a *automaton) tables() lexer.Lanes {
	lanes := lexer.Lanes{WideClasses: a.wideClasses, Contexts: a.contexts}
	renumbered := a.putInOrder(&lanes)
	for _, state := range a.initials {
		lanes.Initials = append(lanes.Initials, renumbered[state])
	}

	// An odd number of units spreads the columns over the cache's sets.
	stride := ((len(a.states)+lexer.LaneStrideUnit-1)/lexer.LaneStrideUnit | 1) * lexer.LaneStrideUnit
	transitions := make([]uint16, a.symbols*stride)
	// The first release refuses a pack with state, so there shortcuts need not be kept apart.
	keepApart := !a.pack.Lexer.Stateful.Present()
	for number, s := range a.states {
		for symbol, next := range s.next[:a.symbols] {
			index := symbol*stride + int(renumbered[number])
			if keepApart && s.shortcut[symbol] && symbol < lexer.LaneColumns && !a.states[next].stuck {
				lanes.Shortcuts = append(lanes.Shortcuts, lexer.Shortcut{Index: uint32(index), State: uint32(renumbered[next])})
				next = noToken
			}
			transitions[index] = renumbered[next]
		}
	}
	lanes.Transitions, lanes.WideTransitions = transitions[:lexer.LaneColumns*stride], transitions[lexer.LaneColumns*stride:]
	return lanes
}

// putInOrder sets the outcomes and the first state of each group, and returns each state's new number.
func (a *automaton) putInOrder(lanes *lexer.Lanes) []uint16 {
	var firsts [stuckGroup + 1]uint16
	renumbered := make([]uint16, len(a.states))
	for group := range firsts {
		firsts[group] = uint16(len(lanes.Outcomes))
		// The main mode's states stand together, and so share cache lines.
		for _, inMain := range []bool{true, false} {
			for number, s := range a.states {
				if s.group() == group && inMain == (s.Mode() == lexer.MainMode) {
					renumbered[number] = uint16(len(lanes.Outcomes))
					lanes.Outcomes = append(lanes.Outcomes, s.outcome)
				}
			}
		}
	}
	lanes.Initial, lanes.FirstStuck = renumbered[initial], firsts[stuckGroup]
	lanes.FirstSkippedStart, lanes.FirstStart, lanes.FirstInside = firsts[skippedStart], firsts[shownStart], firsts[shownInside]
	return renumbered
}
