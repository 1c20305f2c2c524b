package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/search"
)

// fetchAhead is how far ahead of a kernel the text is asked for. Processors
// stop fetching ahead by themselves at each page's end.
const fetchAhead = 2048

// markNibbles is Teddy's test. A byte shuffle looks up a whole vector of nibbles in
// a table of 16 entries, so two shuffles give the buckets that each byte allows.
func markNibbles(set vectors) {
	function("markNibbles"+set.name(), "func(offsets, buckets, window *byte, marks []uint64)")
	offsets, buckets, window := pointer("offsets"), pointer("buckets"), pointer("window")
	var probed [search.Probes]Mem
	var byLow, byHigh [search.Probes]Register
	for i := range search.Probes {
		offset := GP64()
		MOVBQZX(offsets.Offset(i), offset)
		probed[i] = window.Idx(offset, 1)
		byLow[i], byHigh[i] = set.repeat16(buckets.Offset(search.ProbeBytes*i)), set.repeat16(buckets.Offset(search.ProbeBytes*i+16))
	}
	nibble := constant32(set, 0x0f0f0f0f)
	allowed := func(i, at int) Register {
		text := set.load(probed[i].Offset(at))
		high := set.and(set.apply(binary(PSRLW), VPSRLW, text, Imm(4)), nibble)
		return set.and(
			set.apply(binary(PSHUFB), VPSHUFB, byLow[i], set.and(text, nibble)),
			set.apply(binary(PSHUFB), VPSHUFB, byHigh[i], high))
	}
	eachWord("word", "marks", window, 64, func(marks Mem) {
		PREFETCHT0(window.Offset(fetchAhead))
		ORQ(eachVector(set, func(at int) Register {
			all := allowed(0, at)
			for i := 1; i < search.Probes; i++ {
				all = set.and(all, allowed(i, at))
			}
			return set.nonZero(all)
		}), marks)
	})
	set.leave()
	RET()
}
