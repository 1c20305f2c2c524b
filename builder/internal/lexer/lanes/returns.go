package lanes

import (
	"github.com/triepack/triepack/internal/lexer/lanemodel"
	"github.com/triepack/triepack/internal/section/lexer"
)

// returns says where the automaton takes a pop to lead. It cannot hold a stack, but
// it can hold the one mode below, by a copy of a mode's states for each. A mode with
// the literals is too large for that, and returns to where it is first entered from.
type returns struct {
	// likely holds, by mode, the shallowest mode that can stand below it.
	likely []int
	// kept holds the nestings that have states of their own.
	kept map[lanemodel.Nesting]bool
	// contexts and initials are those of the format, before the states are put in order.
	contexts, initials []uint16
}

// addContexts adds the states before a token's first byte. Without exactReturns, no mode is copied.
func (a *automaton) addContexts(exactReturns bool) {
	s := &a.pack.Lexer.Stateful
	a.likely, a.kept = make([]int, len(s.Modes)), map[lanemodel.Nesting]bool{}
	entered := make([]bool, len(s.Modes))
	for _, n := range a.model.Nestings() {
		if !entered[n.Mode] {
			entered[n.Mode], a.likely[n.Mode] = true, n.Below
		}
		a.kept[n] = exactReturns && n.Mode != lexer.MainMode && (s.LiteralRank(n.Mode) == 0 || a.pack.Keys.Len() == 0)
	}
	rows := map[lanemodel.Nesting]uint16{}
	for mode := range s.Modes {
		for below := range s.Modes {
			n := a.nesting(mode, below)
			if _, known := rows[n]; !known && !a.full {
				rows[n] = uint16(len(rows))
				a.addInitials(n, entered[n.Mode])
			}
			a.contexts = append(a.contexts, rows[n])
		}
	}
}

// addInitials adds a row of initials. A mode that is never entered needs no states.
func (a *automaton) addInitials(n lanemodel.Nesting, entered bool) {
	for previous := range int(a.pack.Lexer.Stateful.PreviousCount) {
		state := uint16(blocked)
		if entered {
			state = a.number(a.model.Start(n.Mode, previous), n.Below, false)
		}
		a.initials = append(a.initials, state)
	}
}

// nesting returns the nesting whose states serve for one.
func (a *automaton) nesting(mode, below int) lanemodel.Nesting {
	n := lanemodel.Nesting{Mode: a.model.SameMode(mode), Below: a.model.SameMode(below)}
	if !a.kept[n] {
		n.Below = a.likely[n.Mode]
	}
	return n
}

// guessAfter returns the likely state after the token of an open move, and the mode below it.
func (a *automaton) guessAfter(from *state, move lanemodel.Move) (lanemodel.State, int) {
	mode, below := from.Mode(), from.below
	if move.Ended.Key < lexer.LineEndKey {
		action := a.pack.Lexer.Stateful.Actions[move.Rule]
		if action.Pop != 0 {
			mode, below = below, a.likely[below]
		}
		if action.Push != 0 {
			mode, below = int(action.Push)-1, mode
		}
	}
	n := a.nesting(mode, below)
	return a.model.Switch(move.Next, n.Mode), n.Below
}
