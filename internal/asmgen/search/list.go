package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const listSignature = "func(hits []uint64, list *uint16) int"

// listBits runs chunk on every step bits of the hits, and adds their number to
// the count. chunk may write more entries than it has bits.
func listBits(step int, load func(Op, Op), chunk func(bits Register, list Mem)) {
	hits := Mem{Base: Load(Param("hits").Base(), GP64())}
	left, count := Load(Param("hits").Len(), GP64()), GP64()
	list := pointer("list").Idx(count, 2)
	XORQ(count, count)
	Label("word")
	for at := 0; at < 64; at += step {
		bits := GP64()
		load(hits.Offset(at/8), bits.As32())
		chunk(bits, list)
		POPCNTL(bits.As32(), bits.As32())
		ADDQ(bits, count)
	}
	ADDQ(Imm(8), hits.Base)
	DECQ(left)
	JNZ(LabelRef("word"))
	Store(count, ReturnIndex(0))
}

// listBitsSSE looks up the places of each byte's bits in a table.
func listBitsSSE() {
	places := GLOBL("bitPlaces", RODATA|NOPTR)
	for b := range 256 {
		var entry uint64
		for n, rest := 0, uint(b); rest != 0; n, rest = n+1, rest&(rest-1) {
			entry |= uint64(bits.TrailingZeros(rest)) << (8 * n)
		}
		DATA(8*b, U64(entry))
	}
	function("listBitsSSE", listSignature)
	table, base, step := GP64(), XMM(), constant32(sse{}, 8<<16|8)
	LEAQ(places, table)
	PXOR(base, base)
	listBits(8, MOVBLZX, func(bits Register, list Mem) {
		entries := XMM()
		PMOVZXBW(Mem{Base: table, Index: bits, Scale: 8}, entries)
		PADDW(base, entries)
		MOVOU(entries, list)
		PADDW(step, base)
	})
	RET()
}

func listBitsAVX512() {
	counting := GLOBL("counting", RODATA|NOPTR)
	for i := range 32 {
		DATA(2*i, U16(i))
	}
	function("listBitsAVX512", listSignature)
	places, step := avx512{}.load(counting), constant32(avx512{}, 32<<16|32)
	listBits(32, MOVL, func(bits Register, list Mem) {
		mask, entries := K(), ZMM()
		KMOVD(low32(bits), mask)
		VPCOMPRESSW_Z(places, mask, entries)
		VMOVDQU64(entries, list)
		VPADDW(step, places, places)
	})
	VZEROUPPER()
	RET()
}
