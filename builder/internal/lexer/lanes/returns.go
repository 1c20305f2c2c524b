package lanes

import (
	"cmp"
	"maps"
	"slices"

	"github.com/triepack/triepack/internal/lexer/lanemodel"
	"github.com/triepack/triepack/internal/section/lexer"
)

// returns says where the automaton takes a pop to lead. It cannot hold a stack, but
// it can hold the one mode below, by a copy of a mode's states for each. A mode that
// is too large for that returns to where it is first entered from.
type returns struct {
	// likely holds, by mode, the shallowest mode that can stand below it.
	likely []int
	// kept holds the nestings that have states of their own.
	kept map[lanemodel.Nesting]bool
	// contexts and initials are those of the format, before the states are put in order.
	contexts, initials []uint16
}

// mostCopiedStates is the size of the largest mode that is copied. One with a
// language's keywords is larger, and would multiply the size of the pack.
const mostCopiedStates = 160

// worthCopying returns the small modes that can stand above several others, the
// cheapest first and as far as there is room. The automaton has no copies yet.
func (a *automaton) worthCopying() map[int]bool {
	sizes, costs := map[int]int{}, map[int]int{}
	for _, s := range a.states {
		sizes[s.Mode()]++
	}
	for _, n := range a.model.Nestings() {
		if n.Mode != lexer.MainMode && sizes[n.Mode] <= mostCopiedStates && n.Below != a.likely[n.Mode] {
			costs[n.Mode] += sizes[n.Mode]
		}
	}
	cheaper := func(x, y int) int { return cmp.Or(cmp.Compare(costs[x], costs[y]), cmp.Compare(x, y)) }
	copied, room := map[int]bool{}, mostStates-len(a.states)
	for _, mode := range slices.SortedFunc(maps.Keys(costs), cheaper) {
		if room -= costs[mode]; room >= 0 {
			copied[mode] = true
		}
	}
	return copied
}

// addContexts adds the states before a token's first byte.
func (a *automaton) addContexts(copied map[int]bool) {
	s := &a.pack.Lexer.Stateful
	a.likely, a.kept = make([]int, len(s.Modes)), map[lanemodel.Nesting]bool{}
	entered := make([]bool, len(s.Modes))
	for _, n := range a.model.Nestings() {
		if !entered[n.Mode] {
			entered[n.Mode], a.likely[n.Mode] = true, n.Below
		}
		a.kept[n] = copied[n.Mode]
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
