package dfa

import (
	"encoding/binary"
	"slices"
	"unicode"

	"github.com/triepack/triepack/builder/internal/lexer/pattern"
)

// Alphabet divides the code points into classes that no pattern tells apart.
// Classes are numbered in order of their lowest member.
type Alphabet struct {
	// Starts holds the first code point of each run of one class, ascending from 0.
	Starts []rune
	// Classes holds the class of each run.
	Classes []int
	// Size is the number of classes.
	Size int
}

// ClassOf returns the class of a character.
func (a *Alphabet) ClassOf(c rune) int {
	after, _ := slices.BinarySearch(a.Starts, c+1)
	return a.Classes[after-1]
}

// Members returns the characters of each class. A class of surrogates alone has none.
func (a *Alphabet) Members() []pattern.Set {
	ranges := make([][]pattern.Range, a.Size)
	for i, class := range a.Classes {
		hi := unicode.MaxRune
		if i+1 < len(a.Starts) {
			hi = a.Starts[i+1] - 1
		}
		ranges[class] = append(ranges[class], pattern.Range{Lo: a.Starts[i], Hi: hi})
	}
	members := make([]pattern.Set, a.Size)
	for class := range members {
		members[class] = pattern.NewSet(ranges[class]...)
	}
	return members
}

// runsOf yields the index of each run inside the set, whose edges must be edges of runs.
func (a *Alphabet) runsOf(set pattern.Set) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for _, r := range set {
			i, _ := slices.BinarySearch(a.Starts, r.Lo)
			for ; i < len(a.Starts) && a.Starts[i] <= r.Hi; i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// partition returns the coarsest alphabet in which each set is a union of classes.
func partition(sets []pattern.Set, work *budget) (*Alphabet, error) {
	a := &Alphabet{Starts: []rune{0}}
	for _, set := range sets {
		for _, r := range set {
			a.Starts = append(a.Starts, r.Lo)
			if r.Hi < unicode.MaxRune {
				a.Starts = append(a.Starts, r.Hi+1)
			}
		}
	}
	slices.Sort(a.Starts)
	a.Starts = slices.Compact(a.Starts)
	a.Classes = make([]int, len(a.Starts))
	labels := 1
	for _, set := range sets {
		inside := map[int]int{} // old label -> the label of its part inside the set
		for run := range a.runsOf(set) {
			if err := work.spend(mapCost); err != nil {
				return nil, err
			}
			if inside[a.Classes[run]] == 0 {
				inside[a.Classes[run]] = labels
				labels++
			}
			a.Classes[run] = inside[a.Classes[run]]
		}
	}
	a.Size = renumber(a.Classes)
	return a, nil
}

// renumber replaces labels by their rank of first appearance, and returns how many there are.
func renumber(labels []int) int {
	rank := map[int]int{}
	for i, label := range labels {
		if _, seen := rank[label]; !seen {
			rank[label] = len(rank)
		}
		labels[i] = rank[label]
	}
	return len(rank)
}

// Coarsen merges the classes that none of the automata tells apart.
// It returns the new alphabet and, for each new class, one old class that stands for it.
func (a *Alphabet) Coarsen(automata []*DFA) (coarse *Alphabet, samples []int) {
	merged := make([]int, a.Size)
	byColumn := map[string]int{}
	for class := range a.Size {
		var column []byte
		for _, d := range automata {
			for s := range d.Len() {
				column = binary.AppendUvarint(column, uint64(d.Step(State(s), class)))
			}
		}
		if _, seen := byColumn[string(column)]; !seen {
			byColumn[string(column)] = len(samples)
			samples = append(samples, class)
		}
		merged[class] = byColumn[string(column)]
	}
	coarse = &Alphabet{Size: len(samples)}
	for i, class := range a.Classes {
		if i == 0 || merged[class] != merged[a.Classes[i-1]] {
			coarse.Starts = append(coarse.Starts, a.Starts[i])
			coarse.Classes = append(coarse.Classes, merged[class])
		}
	}
	return coarse, samples
}
