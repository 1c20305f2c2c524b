package lanemodel

import (
	"iter"
	"slices"

	"github.com/triepack/triepack/internal/section/lexer"
)

// Place is a state of a pack's automaton, with the model's state after the same text.
type Place struct {
	State uint16
	model State
	// The shortest text that leads here is that of parent, and then symbol.
	parent *Place
	symbol byte
}

// AtStart reports whether no token has begun.
func (p *Place) AtStart() bool { return !p.model.alive() && !p.model.inRest }

// Edge is one transition of a pack's automaton, with the model's move.
type Edge struct {
	From   *Place
	Symbol byte
	To     uint16
	Move
}

// Walk runs a pack's automaton beside the model, breadth first from each state
// before a token's first byte. It yields the edges of each place, but goes on only
// where neither is stuck, and where the next state is no guess.
func (m *Model) Walk(table *lexer.Table) iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		type placeKey struct {
			state uint16
			model string
		}
		var queue []*Place
		seen := map[placeKey]bool{}
		visit := func(p Place) {
			if key := (placeKey{p.State, p.model.Key()}); !seen[key] {
				seen[key], queue = true, append(queue, &p)
			}
		}
		m.eachInitial(func(state uint16, model State) { visit(Place{State: state, model: model}) })
		for ; len(queue) > 0; queue = queue[1:] {
			from := queue[0]
			for symbol := range table.LastSymbol + 1 {
				edge := m.edge(from, symbol, table.Next(from.State, symbol))
				if !yield(edge) {
					return
				}
				if edge.Stuck == 0 && !edge.Open && !m.pack.Lanes.Stuck(edge.To) {
					visit(Place{edge.To, edge.Next, from, symbol})
				}
			}
		}
	}
}

// edge pairs a transition with the model's move. A trailing context of one character
// allows two: to end the token at once, or to read on and get stuck a step later, as
// the first release's packs do.
func (m *Model) edge(from *Place, symbol byte, to uint16) Edge {
	move, lanes := m.Step(from.model, symbol), &m.pack.Lanes
	if readsOn := !lanes.Stuck(to) && !lanes.Starts(to); readsOn && (move.Starts || move.Stuck != 0) {
		reading := *m
		reading.readsContext = true
		move = reading.Step(from.model, symbol)
	}
	return Edge{from, symbol, to, move}
}

func (m *Model) eachInitial(visit func(uint16, State)) {
	s, lanes := &m.rules.Stateful, &m.pack.Lanes
	visit(lanes.Initial, State{})
	for mode := range s.Modes {
		contexts := lanes.Contexts[mode*len(s.Modes):][:len(s.Modes)]
		for below, row := range contexts {
			if slices.Index(contexts, row) < below {
				continue
			}
			for previous := range int(s.PreviousCount) {
				visit(lanes.InitialIn(s, mode, below, uint8(previous)), m.Start(mode, previous))
			}
		}
	}
}
