package validate

import (
	"fmt"
	"slices"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// verifyBackward proves that the backward automaton gives the longest key at each
// place of any text, and the links the others.
func verifyBackward(pack *section.Pack) error {
	a := &pack.Filter.Backward
	if !a.Present() {
		return nil
	}
	t, err := traceKeys(pack, "filter.backward", a, true)
	if err != nil {
		return err
	}
	verifySteps := t.verifyBackwardUnits
	if a.HasTable() {
		verifySteps = t.verifyTable
	}
	if err := verifySteps(); err != nil {
		return err
	}
	if err := t.verifyOutputs(func(s *keyState) uint32 { return s.failure }); err != nil {
		return err
	}
	return t.verifyLinks()
}

func (t *keyTree) verifyTable() error {
	states := t.withRoot()
	for class := range t.a.ClassCount() {
		for _, state := range states {
			want := t.child(state, uint8(class))
			if want == 0 && state != 0 {
				want, _ = t.step(t.states[state].failure, uint8(class))
			}
			if got, _ := t.step(state, uint8(class)); got != want {
				return t.faultInSteps(state, uint8(class), fmt.Sprintf("state %d", want))
			}
		}
	}
	return nil
}

// verifyBackwardUnits allows the two shortcuts of the format: copies of the root, and
// states without children that stand for the state that they fail to.
func (t *keyTree) verifyBackwardUnits() error {
	units, counts := t.a.Units, t.childrenByBase()
	for class := range t.a.ClassCount() {
		next, _ := t.step(0, uint8(class))
		if t.child(0, uint8(class)) == 0 && (units[next].Base() != units[0].Base() || t.a.Outputs[next] != 0) {
			return t.faultInSteps(next, 0, "a copy of the root, with no key")
		}
	}
	for _, state := range t.byDepth {
		s, unit := &t.states[state], units[state]
		plain := counts[unit.Base()] == uint16(s.children) && unit.Failure() == s.failure
		copied := s.children == 0 && unit.Base() == units[s.failure].Base() && unit.Failure() == units[s.failure].Failure()
		if !plain && !copied {
			return t.faultInChildren(state)
		}
	}
	return nil
}

func (t *keyTree) faultInChildren(state uint32) error {
	s := &t.states[state]
	return t.faultInSteps(state, 0, fmt.Sprintf("a base with %d children, and failure link %d", s.children, s.failure))
}

func (t *keyTree) verifyLinks() error {
	links, pool := &t.pack.Filter.Links, &t.pack.Keys.Folded
	vectors, wordsAreFixed := linkVectors(links), search.FoldingKeepsWords(&t.pack.Vocabulary)
	wordChain, _ := links.For(true)
	at := func(vector []search.Output, key search.Output) search.Output {
		if !key.Present() || len(vector) == 0 {
			return 0
		}
		return vector[key.Key()]
	}
	firstOf := func(key, below search.Output) search.Output {
		if below.Present() {
			return min(key, below)
		}
		return key
	}
	for id, state := range t.ends {
		key, shorter := t.states[state].key, t.a.Outputs[t.states[state].failure]
		word := shorter
		// To pass over a prefix is allowed, not required.
		if at(wordChain, key) != shorter && shorter.Present() && wordsAreFixed && !search.MayEndWord(&t.pack.Words, pool.At(id), shorter.Length(pool)) {
			word = at(wordChain, shorter)
		}
		wants := [...]search.Output{shorter, word, firstOf(key, at(links.First, shorter)), firstOf(key, at(links.FirstWord, word))}
		for i, v := range vectors {
			if got := at(v.outputs, key); got != wants[i] && (i == 0 || len(v.outputs) > 0) {
				return malformed(t.pack, v.name, v.outputs, id, describeOutput(wants[i]), describeOutput(got))
			}
		}
	}
	return nil
}

// verifyForward proves that the forward automaton follows every walk, and ends each
// with its longest key.
func verifyForward(pack *section.Pack) error {
	f := &pack.Filter.Forward
	if !f.Present() {
		return nil
	}
	t, err := traceKeys(pack, "filter.forward", &f.Automaton, false)
	if err != nil {
		return err
	}
	counts, lowest := t.childrenByBase(), t.lowestBelow()
	for _, state := range t.withRoot() {
		s, unit := &t.states[state], f.Units[state]
		if counts[unit.Base()] != uint16(s.children) || unit.Failure() != s.failure {
			return t.faultInChildren(state)
		}
		want := search.Progress{Depth: uint32(s.depth), NextDead: t.states[s.parent].failure, Lowest: lowest[state]}
		if s.parent != 0 && t.child(want.NextDead, s.class) != 0 {
			want.NextDead = f.Progress[s.failure].NextDead
		}
		if got := f.Progress[state]; got != want {
			return malformed(pack, "filter.forward.progress", f.Progress, int(state), fmt.Sprintf("%+v", want), fmt.Sprintf("%+v", got))
		}
	}
	return t.verifyOutputs(func(s *keyState) uint32 { return s.parent })
}

// lowestBelow returns, for each state, the lowest id of the keys below it.
func (t *keyTree) lowestBelow() []uint32 {
	lowest := slices.Repeat([]uint32{search.NoKey}, len(t.states))
	for _, state := range slices.Backward(t.byDepth) {
		s := &t.states[state]
		lowest[s.parent] = min(lowest[s.parent], lowest[state])
		if s.key.Present() {
			lowest[s.parent] = min(lowest[s.parent], uint32(s.key.Key()))
		}
	}
	return lowest
}
