package search

import (
	"math/bits"
)

// placement is where the states of a tree go in a double array.
type placement struct {
	// slots has each state's unit, and bases where its children lie.
	slots, bases []uint32
	// size is the number of units, with room for any class after any base.
	size int
}

// The root's children, with or without a state, take the units after the root's own.
// So no unit can be a child of the base before theirs: it is for states with none.
const (
	childlessBase = 0
	rootBase      = 1
)

// lookBack is how far before the last unit in use a gap is still tried. Older
// ones are given up, which keeps the time linear.
const lookBack = 1024

// place gives each state's children the first base at which they fit. A level lies
// wholly after the one above it, so every failure link leads to an earlier unit,
// which is how a reader knows that chains end.
func place(t *tree, classCount int) placement {
	p := placement{slots: make([]uint32, t.size()), bases: make([]uint32, t.size())}
	p.bases[0] = rootBase
	for i, label := range t.childLabels(0) {
		p.slots[1+i] = rootBase + uint32(label)
	}
	var usedSlots, usedBases bitset
	end := rootBase + classCount
	for depth := 1; depth+1 < len(t.levels); depth++ {
		free := end
		for state := t.levels[depth]; state < t.levels[depth+1]; state++ {
			labels := t.childLabels(state)
			if len(labels) == 0 {
				continue
			}
			free = usedSlots.nextClear(max(free, end-lookBack))
			base := firstFit(usedSlots, usedBases, max(free-int(labels[0]), rootBase+1), labels)
			usedBases.set(base)
			p.bases[state] = uint32(base)
			for i, label := range labels {
				usedSlots.set(base + int(label))
				p.slots[t.first[state]+uint32(i)] = uint32(base) + uint32(label)
			}
			end = max(end, base+int(labels[len(labels)-1])+1)
		}
	}
	p.size = end + classCount
	return p
}

// firstFit tries 64 bases at a time.
func firstFit(usedSlots, usedBases bitset, base int, labels []uint8) int {
	for ; ; base += 64 {
		taken := usedBases.from(base)
		for _, label := range labels {
			taken |= usedSlots.from(base + int(label))
		}
		if taken != ^uint64(0) {
			return base + bits.TrailingZeros64(^taken)
		}
	}
}

// bitset is a set of numbers that grows as needed.
type bitset []uint64

func (s *bitset) set(i int) {
	for len(*s) <= i/64+1 {
		*s = append(*s, 0)
	}
	(*s)[i/64] |= 1 << (i % 64)
}

// from returns the 64 bits from i on.
func (s bitset) from(i int) uint64 {
	if i/64+1 >= len(s) {
		return 0
	}
	return s[i/64]>>(i%64) | s[i/64+1]<<(64-i%64)
}

func (s bitset) nextClear(i int) int {
	for s.from(i) == ^uint64(0) {
		i += 64
	}
	return i + bits.TrailingZeros64(^s.from(i))
}
