package validate

import (
	"fmt"
	"slices"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// keyTree is the trie that the keys trace through an automaton's states. What the
// automaton must hold follows from that alone, however its builder numbered them.
type keyTree struct {
	pack   *section.Pack
	a      *search.Automaton
	name   string
	states []keyState
	// byDepth has the states that keys pass, shallowest first, without the root.
	byDepth []uint32
	// ends has the state of each key.
	ends []uint32
}

type keyState struct {
	parent, failure uint32
	key             search.Output
	// depth is 0 for the root, and for a state that no key passes.
	depth           uint16
	class, children uint8
}

// traceKeys proves that the keys lead through the automaton as through a trie, and
// finds the true failure links.
func traceKeys(pack *section.Pack, name string, a *search.Automaton, reversed bool) (*keyTree, error) {
	t := &keyTree{pack: pack, a: a, name: name, states: make([]keyState, len(a.Outputs)), ends: make([]uint32, pack.Keys.Len())}
	if err := t.verifyClasses(); err != nil {
		return nil, err
	}
	for id := range t.ends {
		key, state := pack.Keys.Folded.At(id), uint32(0)
		for i, b := range key {
			if reversed {
				b = key[len(key)-1-i]
			}
			next, ok := t.step(state, a.Classes[b])
			if !ok || !t.enter(state, next, a.Classes[b]) {
				return nil, t.faultInSteps(state, a.Classes[b], fmt.Sprintf("a state of its own for each byte of key %d, %.40q", id, key))
			}
			state = next
		}
		t.states[state].key, t.ends[id] = search.NewOutput(id, len(key)), state
	}
	t.linkFailures()
	return t, nil
}

// verifyClasses proves that a byte has the class of a key's byte only if it folds to it.
func (t *keyTree) verifyClasses() error {
	pool, classes, fold := &t.pack.Keys.Folded, t.a.Classes, &t.pack.Fold.Bytes
	var used [256]bool
	for _, b := range pool.Text[pool.Offsets[0]:pool.Offsets[pool.Len()]] {
		used[b] = true
	}
	for inKey := range used {
		if used[inKey] && classes[inKey] == 0 {
			return malformed(t.pack, t.name+".classes", classes, inKey, "a class above 0 for a key's byte", "0")
		}
		for b := 0; b < len(classes) && used[inKey]; b++ {
			if (classes[b] == classes[inKey]) != (int(fold[b]) == inKey) {
				expected := fmt.Sprintf("class %d for the spellings of byte %#x, and no others", classes[inKey], inKey)
				return malformed(t.pack, t.name+".classes", classes, b, expected, fmt.Sprint(classes[b]))
			}
		}
	}
	return nil
}

// step returns where a class leads without a failure.
func (t *keyTree) step(state uint32, class uint8) (uint32, bool) {
	if t.a.HasTable() {
		return uint32(t.a.Table[t.cell(state, class)]), true
	}
	return t.a.Child(state, class)
}

func (t *keyTree) cell(state uint32, class uint8) int { return int(class)*len(t.states) + int(state) }

// enter reports whether a state is, or can become, the child of a parent.
func (t *keyTree) enter(parent, state uint32, class uint8) bool {
	s := &t.states[state]
	if s.depth == 0 && state != 0 {
		s.parent, s.class, s.depth = parent, class, t.states[parent].depth+1
		t.states[parent].children++
	}
	return s.depth != 0 && s.parent == parent && s.class == class
}

// child returns 0 if no key goes on from a state with this class.
func (t *keyTree) child(state uint32, class uint8) uint32 {
	next, ok := t.step(state, class)
	if s := &t.states[next]; ok && s.depth != 0 && s.parent == state && s.class == class {
		return next
	}
	return 0
}

func (t *keyTree) linkFailures() {
	starts := make([]int, t.pack.Keys.Longest+2)
	for _, s := range t.states {
		starts[int(s.depth)+1]++
	}
	unused := starts[1]
	for depth := range starts[1:] {
		starts[depth+1] += starts[depth]
	}
	sorted := make([]uint32, len(t.states))
	for state, s := range t.states {
		sorted[starts[s.depth]] = uint32(state)
		starts[s.depth]++
	}
	t.byDepth = sorted[unused:]
	for _, state := range t.byDepth {
		s := &t.states[state]
		for above := s.parent; above != 0 && s.failure == 0; {
			above = t.states[above].failure
			s.failure = t.child(above, s.class)
		}
	}
}

// withRoot returns the root, and then byDepth.
func (t *keyTree) withRoot() []uint32 { return slices.Concat([]uint32{0}, t.byDepth) }

// verifyOutputs proves that a state without a key has the output of the one that heir names.
func (t *keyTree) verifyOutputs(heir func(*keyState) uint32) error {
	outputs := t.a.Outputs
	for _, state := range t.withRoot() {
		want := t.states[state].key
		if !want.Present() && state != 0 {
			want = outputs[heir(&t.states[state])]
		}
		if outputs[state] != want {
			return malformed(t.pack, t.name+".outputs", outputs, int(state), describeOutput(want), describeOutput(outputs[state]))
		}
	}
	return nil
}

func describeOutput(output search.Output) string {
	if output == 0 {
		return "no key"
	}
	return fmt.Sprintf("key %d with length %d", output.Key(), output.CappedLength())
}

// childrenByBase counts the units that each base leads to.
func (t *keyTree) childrenByBase() []uint16 {
	counts, classes := make([]uint16, len(t.states)), t.a.ClassCount()
	for i, unit := range t.a.Units {
		if label := int(unit.Label()); label < classes && label <= i {
			counts[i-label]++
		}
	}
	return counts
}

func (t *keyTree) faultInSteps(state uint32, class uint8, expected string) error {
	if t.a.HasTable() {
		cell := t.cell(state, class)
		return malformed(t.pack, t.name+".next", t.a.Table, cell, expected, fmt.Sprintf("state %d", t.a.Table[cell]))
	}
	unit := t.a.Units[state]
	return malformed(t.pack, t.name+".units", t.a.Units, int(state), expected, fmt.Sprintf("base %d and failure link %d", unit.Base(), unit.Failure()))
}
