package dfa

import "slices"

// cursor is a place in a chain of automata.
type cursor struct {
	part  int
	state State
}

// pair follows two readings of one text through a chain.
type pair struct {
	a, b     cursor
	diverged bool // some character went to different parts
}

type chain []*DFA

// Ambiguity looks for a text that can be cut in two ways into one match of each part, in turn.
// It returns the classes of a shortest such text.
func (c *Compiler) Ambiguity(parts ...*DFA) (text []int, found bool, err error) {
	type visit struct {
		pair
		parent, class int
	}
	start := cursor{0, parts[0].Start}
	visits := []visit{{pair: pair{a: start, b: start}}}
	seen := map[pair]bool{visits[0].pair: true}
	for i := 0; i < len(visits); i++ {
		here := visits[i].pair
		if here.diverged && chain(parts).accepts(here.a) && chain(parts).accepts(here.b) {
			for ; i > 0; i = visits[i].parent {
				text = append(text, visits[i].class)
			}
			slices.Reverse(text)
			return text, true, nil
		}
		for class := range c.Alphabet.Size {
			steps := chain(parts).stepPair(here, class)
			if err := c.work.spend(mapCost * (1 + mapCost*len(steps))); err != nil {
				return nil, false, err
			}
			for _, next := range steps {
				if !seen[next] {
					seen[next] = true
					visits = append(visits, visit{next, i, class})
				}
			}
		}
	}
	return nil, false, nil
}

func (c chain) stepPair(p pair, class int) (next []pair) {
	for _, a := range c.step(p.a, class) {
		for _, b := range c.step(p.b, class) {
			next = append(next, pair{a, b, p.diverged || a.part != b.part})
		}
	}
	return next
}

// step returns the places after one character, which goes to this part or, if that may end, to a later one.
func (c chain) step(at cursor, class int) (next []cursor) {
	for ok := true; ok; at, ok = c.leave(at) {
		if state := c[at.part].Step(at.state, class); state != Dead {
			next = append(next, cursor{at.part, state})
		}
	}
	return next
}

// leave moves to the start of the next part, if there is one and this one may end.
func (c chain) leave(at cursor) (cursor, bool) {
	if at.part+1 == len(c) || !c[at.part].Accepting[at.state] {
		return at, false
	}
	return cursor{at.part + 1, c[at.part+1].Start}, true
}

func (c chain) accepts(at cursor) bool {
	for ok := true; ok; {
		at, ok = c.leave(at)
	}
	return c[at.part].Accepting[at.state]
}
