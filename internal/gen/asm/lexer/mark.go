package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of the package's bounds type, in which each is a 16-bit word.
const (
	beforeStarts = 2 * iota
	beforeShown
	afterStarts
	stuckState
)

// markBlock emits the work on 64 bytes and their states. It leaves the zero flag
// clear if one of the states is stuck.
type markBlock func(block, states, text Mem)

func mark(name string, width int, setUp func(bounds Mem) markBlock) {
	TEXT(name, NOSPLIT, "func(blocks *uint64, states *uint16, text *byte, count int, bounds *[4]int16) int")
	Pragma("noescape")
	blocks, states, text := Load(Param("blocks"), GP64()), Load(Param("states"), GP64()), Load(Param("text"), GP64())
	count, done := Load(Param("count"), GP64()), GP64()
	body := setUp(Mem{Base: Load(Param("bounds"), GP64())})
	XORL(done.As32(), done.As32())

	Label("loop")
	body(Mem{Base: blocks}, Mem{Base: states}, Mem{Base: text})
	JNZ(LabelRef("end"))
	ADDQ(U8(blockSize), blocks)
	ADDQ(U32(128), states)
	ADDQ(U8(64), text)
	INCQ(done)
	CMPQ(done, count)
	JL(LabelRef("loop"))

	Label("end")
	if width > 16 {
		VZEROUPPER()
	}
	Store(done, ReturnIndex(0))
	RET()
}

func newlines() Register {
	word := GP32()
	MOVL(U32(0x0a0a0a0a), word)
	return word
}

func markSSE(bounds Mem) markBlock {
	broadcast := func(offset int) VecVirtual {
		word := GP32()
		MOVWLZX(bounds.Offset(offset), word)
		return broadcastWordSSE(word)
	}
	lowStarts, lowShown, high, stuck := broadcast(beforeStarts), broadcast(beforeShown), broadcast(afterStarts), broadcast(stuckState)
	lf := XMM()
	MOVD(newlines(), lf)
	PSHUFD(U8(0), lf, lf)
	greater := func(a, b Register) VecVirtual {
		v := XMM()
		MOVO(a, v)
		PCMPGTW(b, v)
		return v
	}
	return func(block, states, text Mem) {
		highest, bits := XMM(), GP32()
		PXOR(highest, highest)
		for part := range 4 {
			store := func(v Register, field int) {
				PMOVMSKB(v, bits)
				MOVW(bits.As16(), block.Offset(field+2*part))
			}
			a, b, bytes := XMM(), XMM(), XMM()
			MOVOU(states.Offset(32*part), a)
			MOVOU(states.Offset(32*part+16), b)
			PMAXSW(a, highest)
			PMAXSW(b, highest)
			below := greater(high, a)
			PACKSSWB(greater(high, b), below)
			within := func(low Register, field int) {
				above := greater(a, low)
				PACKSSWB(greater(b, low), above)
				PAND(below, above)
				store(above, field)
			}
			within(lowStarts, blockStarts)
			within(lowShown, blockShown)
			MOVOU(text.Offset(16*part), bytes)
			store(bytes, blockHigh)
			PCMPEQB(lf, bytes)
			store(bytes, blockNewlines)
		}
		PMINSW(stuck, highest)
		PCMPEQW(stuck, highest)
		PTEST(highest, highest)
	}
}

func broadcastBounds(bounds Mem, vector func() VecVirtual) (lowStarts, lowShown, high, stuck VecVirtual) {
	broadcast := func(offset int) VecVirtual {
		v := vector()
		VPBROADCASTW(bounds.Offset(offset), v)
		return v
	}
	return broadcast(beforeStarts), broadcast(beforeShown), broadcast(afterStarts), broadcast(stuckState)
}

func markAVX2(bounds Mem) markBlock {
	lowStarts, lowShown, high, stuck := broadcastBounds(bounds, YMM)
	lf := YMM()
	VMOVD(newlines(), lf.AsX())
	VPBROADCASTD(lf.AsX(), lf)
	// greater compares two pairs of vectors, and narrows the results to bytes.
	greater := func(a0, b0, a1, b1 Register) VecVirtual {
		first, second := YMM(), YMM()
		VPCMPGTW(b0, a0, first)
		VPCMPGTW(b1, a1, second)
		VPACKSSWB(second, first, first)
		return first
	}
	return func(block, states, text Mem) {
		highest, bits := YMM(), GP32()
		VPXOR(highest, highest, highest)
		for part := range 2 {
			store := func(v Register, field int) {
				VPMOVMSKB(v, bits)
				MOVL(bits, block.Offset(field+4*part))
			}
			Comment("Packing works within 128-bit halves, so the halves are loaded crosswise.")
			a, b, bytes := YMM(), YMM(), YMM()
			VMOVDQU(states.Offset(64*part), a.AsX())
			VMOVDQU(states.Offset(64*part+16), b.AsX())
			VINSERTI128(U8(1), states.Offset(64*part+32), a, a)
			VINSERTI128(U8(1), states.Offset(64*part+48), b, b)
			VPMAXSW(a, highest, highest)
			VPMAXSW(b, highest, highest)
			below := greater(high, a, high, b)
			within := func(low Register, field int) {
				above := greater(a, low, b, low)
				VPAND(below, above, above)
				store(above, field)
			}
			within(lowStarts, blockStarts)
			within(lowShown, blockShown)
			VMOVDQU(text.Offset(32*part), bytes)
			store(bytes, blockHigh)
			VPCMPEQB(lf, bytes, bytes)
			store(bytes, blockNewlines)
		}
		VPMINSW(stuck, highest, highest)
		VPCMPEQW(stuck, highest, highest)
		VPTEST(highest, highest)
	}
}

func markAVX512(bounds Mem) markBlock {
	lowStarts, lowShown, high, stuck := broadcastBounds(bounds, ZMM)
	lf := ZMM()
	VPBROADCASTD(newlines(), lf)
	return func(block, states, text Mem) {
		halves, bytes, mask := [2]VecVirtual{ZMM(), ZMM()}, ZMM(), K()
		for part, half := range halves {
			below := K()
			VMOVDQU64(states.Offset(64*part), half)
			VPCMPGTW(half, high, below)
			VPCMPGTW(lowStarts, half, below, mask)
			KMOVD(mask, block.Offset(blockStarts+4*part))
			VPCMPGTW(lowShown, half, below, mask)
			KMOVD(mask, block.Offset(blockShown+4*part))
		}
		VMOVDQU64(text, bytes)
		VPMOVB2M(bytes, mask)
		KMOVQ(mask, block.Offset(blockHigh))
		VPCMPEQB(lf, bytes, mask)
		KMOVQ(mask, block.Offset(blockNewlines))
		VPMAXSW(halves[0], halves[1], halves[1])
		VPMINSW(stuck, halves[1], halves[1])
		VPCMPEQW(stuck, halves[1], mask)
		KORTESTD(mask, mask)
	}
}
