package tables

import (
	"fmt"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
)

// FilterReach is the most bytes that a filter reads to judge one position.
const FilterReach = MaxRung

// Filter rules out places where no key starts. Each key passes the Nibbles, or
// both the Grams and the Ladder. With neither part, nothing is ruled out.
type Filter struct {
	Nibbles Nibbles
	Grams   Grams
	Ladder  Ladder
}

// Present reports whether the pack has a filter.
func (f *Filter) Present() bool { return f.Nibbles.Present() || f.Grams.Present() }

// Blur returns the bits that are set in each byte of text before it is hashed,
// so that both cases of an ASCII letter hash alike.
func Blur(mode format.Case) uint64 {
	if mode == format.Exact {
		return 0
	}
	return 0x2020202020202020
}

// Ignored returns the bits to set in eight bytes so that only the first few count.
func Ignored(counted int, blur uint64) uint64 {
	return ^uint64(0)<<(8*min(counted, 8)) | blur
}

// Describe sums up the section for people.
func (f *Filter) Describe() []Fact {
	if !f.Present() {
		return nil
	}
	var facts []Fact
	if f.Nibbles.Present() {
		facts = append(facts, Fact{"nibbles", fmt.Sprintf("bytes at offsets %v", f.Nibbles.Offsets)})
	}
	if grams := &f.Grams; grams.Present() {
		facts = append(facts,
			Fact{"grams", fmt.Sprintf("width %d, stride %d, in %d bytes", grams.Width, grams.Stride, len(grams.Bits))},
			Fact{"ladder", fmt.Sprintf("prefix lengths %v, in %d bytes", f.Ladder.Rungs, 8*len(f.Ladder.Words))})
	}
	return facts
}

func readFilter(t flat.Table) Filter {
	return Filter{
		Nibbles: readNibbles(t.Table(0, "nibbles")),
		Grams:   readGrams(t.Table(1, "grams")),
		Ladder:  readLadder(t.Table(2, "ladder")),
	}
}
