package search

import (
	"slices"

	"github.com/triepack/triepack/internal/section/search"
)

// backwardOutputs gives each state of the reversed keys' tree the longest key on its
// failure chain.
func backwardOutputs(t *tree) []search.Output {
	outputs := slices.Clone(t.keys)
	for state, failure := range t.failures {
		if !outputs[state].Present() {
			outputs[state] = outputs[failure]
		}
	}
	return outputs
}

func classCount(classes []uint8) int { return int(slices.Max(classes)) + 1 }

// fullTable follows every failure link beforehand.
func fullTable(t *tree, classes []uint8, outputs []search.Output) search.Automaton {
	table := make([]uint16, classCount(classes)*t.size())
	for parent, state := range t.edges {
		table[int(t.labels[state])*t.size()+int(parent)] = uint16(state)
	}
	for column := range slices.Chunk(table, t.size()) {
		for state, next := range column {
			if next == 0 {
				column[state] = column[t.failures[state]]
			}
		}
	}
	return search.NewAutomaton(classes, table, nil, outputs)
}

// doubleArray lays a tree out as it is.
func doubleArray(t *tree, classes []uint8, outputs []search.Output) (search.Automaton, placement) {
	p := place(t, classCount(classes))
	units := slices.Repeat([]search.Unit{search.NewUnit(search.NoLabel, childlessBase, 0)}, p.size)
	placed := make([]search.Output, p.size)
	for state, slot := range p.slots {
		units[slot] = search.NewUnit(t.labels[state], p.bases[state], p.slots[t.failures[state]])
		placed[slot] = outputs[state]
	}
	return search.NewAutomaton(classes, nil, units, placed), p
}

// backwardArray spares the kernels two cases. The root gets a copy of itself for
// each class that it has no child for, so it never fails. A state without children
// would always fail, so it takes the base and the link of the state that it fails to.
func backwardArray(t *tree, classes []uint8, outputs []search.Output) search.Automaton {
	a, _ := doubleArray(t, classes, outputs)
	for class := range classCount(classes) {
		if unit := &a.Units[rootBase+class]; unit.Label() == search.NoLabel {
			*unit = search.NewUnit(uint8(class), rootBase, 0)
		}
	}
	for slot, unit := range a.Units {
		if unit.Base() == childlessBase && unit.Label() != search.NoLabel {
			failure := a.Units[unit.Failure()]
			a.Units[slot] = search.NewUnit(unit.Label(), failure.Base(), failure.Failure())
		}
	}
	return a
}

// forwardArray takes the tree of the keys as they are written.
func forwardArray(t *tree, classes []uint8) search.Forward {
	outputs := slices.Clone(t.keys)
	for parent, state := range t.edges {
		if !outputs[state].Present() {
			outputs[state] = outputs[parent]
		}
	}
	a, p := doubleArray(t, classes, outputs)
	progress := make([]search.Progress, p.size)
	for parent, state := range t.edges {
		dead := p.slots[t.failures[parent]]
		if parent != 0 && t.child(t.failures[parent], t.labels[state]) != 0 {
			dead = progress[p.slots[t.failures[state]]].NextDead
		}
		progress[p.slots[state]] = search.Progress{Depth: progress[p.slots[parent]].Depth + 1, NextDead: dead}
	}
	for state, slot := range slices.Backward(p.slots) {
		lowest := uint32(search.NoKey)
		for child := t.first[state]; child < t.first[state+1]; child++ {
			lowest = min(lowest, progress[p.slots[child]].Lowest)
			if key := t.keys[child]; key.Present() {
				lowest = min(lowest, uint32(key.Key()))
			}
		}
		progress[slot].Lowest = lowest
	}
	return search.Forward{Automaton: a, Progress: progress}
}
