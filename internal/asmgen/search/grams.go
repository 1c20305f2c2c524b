package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// gramTest holds a kernel's constants.
type gramTest struct {
	set                     vectors
	table                   Register
	lowIgnored, highIgnored Register
	lowFactor, highFactor   Register
	shift, seven            Register
}

// testGrams needs no shuffle. A vector of text holds a gram in each 32-bit lane,
// and the slot's bytes, shifted to put their bits on top, stand for that lane's
// positions. A stride below 4 takes more loads, each a stride further on.
func testGrams(set vectors) {
	function("testGrams"+set.name(), "func(bits *byte, ignored, factors uint64, shift, stride int, window *byte, hits []uint64)")
	g := gramTest{set: set, table: argument("bits"), seven: constant32(set, 7)}
	g.lowIgnored, g.highIgnored = repeatHalves(set, argument("ignored"))
	g.lowFactor, g.highFactor = repeatHalves(set, argument("factors"))
	g.shift = set.count(argument("shift"))
	window, stride := pointer("window"), argument("stride")
	for _, s := range []int{1, 2, 4} {
		next := fmt.Sprintf("not_stride_%d", s)
		if s < 4 {
			CMPQ(stride, Imm(uint64(s)))
			JNE(LabelRef(next))
		}
		eachWord(fmt.Sprintf("stride_%d", s), "hits", window, func(hits Mem) {
			PREFETCHT0(window.Offset(fetchAhead))
			MOVQ(eachVector(set, func(at int) Register { return set.highBits(g.vector(window.Offset(at), s)) }), hits)
		})
		set.leave()
		RET()
		if s < 4 {
			Label(next)
		}
	}
}

func repeatHalves(set vectors, both Register) (low, high Register) {
	low = set.repeat32(both)
	SHRQ(Imm(32), both)
	return low, set.repeat32(both)
}

// vector returns a byte for each position, whose top bit says if it passes.
func (g *gramTest) vector(text Mem, stride int) (found Register) {
	set := g.set
	for first := 0; first < 4; first += stride {
		entries := g.entries(text.Offset(first + stride - 1))
		if stride < 4 {
			entries = set.apply(binary(PSLLL), VPSLLD, entries, Imm(uint64(32-8*stride)))
		}
		if first > 0 {
			entries = set.or(entries, set.apply(binary(PSRLL), VPSRLD, found, Imm(uint64(8*stride))))
		}
		found = entries
	}
	return found
}

func (g *gramTest) entries(text Mem) Register {
	set := g.set
	low := set.apply(binary(PMULLD), VPMULLD, set.or(set.load(text), g.lowIgnored), g.lowFactor)
	high := set.apply(binary(PMULLD), VPMULLD, set.or(set.load(text.Offset(4)), g.highIgnored), g.highFactor)
	slots := set.apply(binary(PSRLL), VPSRLD, set.apply(binary(PADDL), VPADDD, low, high), g.shift)
	entries := set.gather(g.table, set.apply(binary(PSRLL), VPSRLD, slots, Imm(3)))
	return set.shiftLanes(entries, set.and(slots, g.seven))
}
