package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
	"github.com/triepack/triepack/internal/section/search"
)

// resolveHopsSSE takes a range that is not empty.
func resolveHopsSSE() {
	function("resolveHopsSSE", "func(outputs, states, ends *uint32, from, to int)")
	outputs, states, ends := pointer("outputs"), pointer("states"), pointer("ends")
	from, at := argument("from"), argument("to")
	next, end := GP32(), GP32()
	XORL(next, next)
	XORL(end, end)
	Label("start")
	output, length := GP64(), GP64()
	DECQ(at)
	MOVL(states.Idx(at, 4), output.As32())
	MOVL(outputs.Idx(output, 4), output.As32())
	MOVL(output.As32(), length.As32())
	ANDL(Imm(search.LongKey), length.As32())
	LEAL(Mem{Base: at, Index: length, Scale: 1}, length.As32())
	CMOVLNE(output.As32(), next)
	CMOVLNE(length.As32(), end)
	MOVL(next, states.Idx(at, 4))
	MOVL(end, ends.Idx(at, 4))
	CMPQ(at, from)
	JG(LabelRef("start"))
	RET()
}

// nextKeys has, for each set of eight starts that have no key, the index of the first
// that has one from each start on, or -1.
func nextKeys() Mem {
	table := make([]byte, 8*256)
	for absent := range 256 {
		next := byte(0xff)
		for i := 7; i >= 0; i-- {
			if absent>>i&1 == 0 {
				next = byte(i)
			}
			table[8*absent+i] = next
		}
	}
	return emit.Constant("nextKeys", table)
}

// resolveHopsAVX2 takes a multiple of eight starts, which is not 0, and the output and
// end of the start after them. Few instructions for each start let many loads miss the
// cache at once.
func resolveHopsAVX2() {
	table := nextKeys()
	function("resolveHopsAVX2", "func(outputs, states, ends *uint32, from, to, next, end int)")
	set, outputs, states, ends := avx2{}, pointer("outputs"), pointer("states"), pointer("ends")
	from, at, orders := argument("from"), argument("to"), Mem{Base: GP64()}
	LEAQ(table, orders.Base)
	next, end := set.repeat32(argument("next")), set.repeat32(argument("end"))
	longKey, eight, zero := constant32(set, search.LongKey), constant32(set, 8), set.zero()
	// The table's first row counts from 0 to 7.
	starts := into(YMM(), VPADDD, into(YMM(), VPMOVSXBD, orders), set.repeat32(at))
	Label("eight")
	SUBQ(Imm(8), at)
	VPSUBD(eight, starts, starts)
	found, upper := YMM(), XMM()
	for i := range 8 {
		half, state := [...]Register{found.AsX(), upper}[i/4], GP64()
		MOVL(states.Idx(at, 4).Offset(4*i), state.As32())
		if i%4 == 0 {
			VMOVD(outputs.Idx(state, 4), half)
		} else {
			VPINSRD(Imm(uint64(i%4)), outputs.Idx(state, 4), half, half)
		}
	}
	VINSERTI128(Imm(1), upper, found, found)
	lengths, absent := set.and(found, longKey), GP64()
	VMOVMSKPS(into(YMM(), VPCMPEQD, zero, lengths), absent.As32())
	order := into(YMM(), VPMOVSXBD, orders.Idx(absent, 8))
	spread := func(values, after Register, to Mem) {
		filled := into(YMM(), VPERMD, values, order)
		VBLENDVPS(order, after, filled, filled)
		VMOVDQU(filled, to.Idx(at, 4))
		VPBROADCASTD(filled.(VecVirtual).AsX(), after)
	}
	spread(found, next, states)
	spread(into(YMM(), VPADDD, starts, lengths), end, ends)
	CMPQ(at, from)
	JG(LabelRef("eight"))
	set.leave()
	RET()
}

// dropInsideCharacters takes a multiple of 16 bytes, which is not 0.
func dropInsideCharacters() {
	function("dropInsideCharactersSSE", "func(text *byte, states *uint32, count int)")
	set, text, states, at := sse{}, pointer("text"), pointer("states"), argument("count")
	// As signed numbers, the bytes that go on with a character are the lowest.
	lastInside := constant32(set, 0xbfbfbfbf)
	Label("vector")
	starts := set.load(text.Idx(at, 1).Offset(-set.size()))
	PCMPGTB(lastInside, starts)
	for i := -set.size(); i < 0; i += 4 {
		four := states.Idx(at, 4).Offset(4 * i)
		kept := into(XMM(), binary(PMOVSXBD), starts)
		PAND(set.load(four), kept)
		MOVOU(kept, four)
		PSRLDQ(Imm(4), starts)
	}
	SUBQ(Imm(uint64(set.size())), at)
	JG(LabelRef("vector"))
	RET()
}
