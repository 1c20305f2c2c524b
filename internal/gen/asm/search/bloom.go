package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/search"
)

// batch is how many positions are hashed before any is tested. A loop that only
// hashes and loads has many cache misses under way at once.
const batch = 64

// probeShort tests prefixes of up to eight bytes.
func probeShort() {
	function("probeShortAVX2", "func(words []uint32, mask uint64, window *byte, alive []uint16, passed *uint16) (kept, ended int)")
	probeBloom(func() func(Register) {
		ignored, window := argument("mask"), pointer("window")
		NOTQ(ignored)
		return func(pos Register) { ANDNQ(window.Idx(pos, 1), ignored, RDX) }
	})
}

// probeLong tests longer prefixes, whose last eight bytes start at tail.
func probeLong() {
	factor := ConstData("prefixTailFactor", U64(search.PrefixTailFactor))
	function("probeLongAVX2", "func(words []uint32, mask uint64, tail int, window *byte, alive []uint16, passed *uint16) (kept, ended int)")
	probeBloom(func() func(Register) {
		ignored, window, tails := argument("mask"), pointer("window"), pointer("tail")
		NOTQ(ignored)
		ADDQ(window.Base, tails.Base)
		return func(pos Register) {
			ANDNQ(tails.Idx(pos, 1), ignored, RDX)
			IMULQ(factor, RDX)
			ANDNQ(window.Idx(pos, 1), ignored, pos)
			ADDQ(pos, RDX)
		}
	})
}

// bloomBatch is up to batch positions, with their hashes and words.
type bloomBatch struct {
	positions, hashes, words Mem
	size                     Register
}

// probeBloom tests a list that is not empty. setUp returns what leaves a position's
// prefix in RDX.
func probeBloom(setUp func() func(pos Register)) {
	c := bloomBatch{
		positions: Mem{Base: Load(Param("alive").Base(), GP64())},
		hashes:    AllocLocal(8 * batch),
		words:     AllocLocal(4 * batch),
		size:      GP64(),
	}
	left, kept, passed := AllocLocal(8), GP64(), argument("passed")
	MOVQ(Load(Param("alive").Len(), GP64()), left)
	MOVQ(c.positions.Base, kept)

	Label("batch")
	MOVQ(U32(batch), c.size)
	CMPQ(c.size, left)
	CMOVQGT(left, c.size)
	c.hash(setUp())
	c.test(kept, passed)
	SUBQ(Imm(batch), left)
	JG(LabelRef("batch"))

	storeCount(kept, Load(Param("alive").Base(), GP64()), "kept")
	storeCount(passed, argument("passed"), "ended")
	VZEROUPPER()
	RET()
}

func (c *bloomBatch) hash(prefix func(pos Register)) {
	words, count := Load(Param("words").Base(), GP64()), Load(Param("words").Len(), GP64())
	factor, i := GP64(), GP64()
	MOVQ(U64(search.PrefixFactor), factor)
	XORQ(i, i)
	Label("hash")
	pos := GP64()
	MOVWQZX(c.positions.Idx(i, 2), pos)
	prefix(pos)
	IMULQ(factor, RDX)
	MOVQ(RDX, c.hashes.Idx(i, 8))
	SHRQ(Imm(32), RDX)
	IMULQ(count, RDX)
	SHRQ(Imm(32), RDX)
	MOVL(Mem{Base: words, Index: RDX, Scale: 4}, EDX)
	MOVL(EDX, c.words.Idx(i, 4))
	INCQ(i)
	CMPQ(i, c.size)
	JB(LabelRef("hash"))
}

// test takes eight positions at a time, and uses up the batch's size.
func (c *bloomBatch) test(kept, passed Register) {
	set, table, i := avx2{}, GP64(), GP64()
	thirtyOne, twice, pairs := constant32(set, 31), constant32(set, 0x02020202), constant32(set, 0x01000100)
	LEAQ(bitPlaces(), table)
	XORQ(i, i)
	Label("test")
	first, second := set.load(c.hashes.Idx(i, 8)), c.hashes.Idx(i, 8).Offset(32)
	halves := into(YMM(), ternary(VPXOR), into(YMM(), VSHUFPS, Imm(0x88), second, first), into(YMM(), VSHUFPS, Imm(0xdd), second, first))
	places, words := into(YMM(), VPERMQ, Imm(0xd8), halves), set.load(c.words.Idx(i, 4))
	bit := func(n uint64) Register {
		return into(YMM(), VPSRLVD, set.and(into(YMM(), VPSRLD, Imm(5*n), places), thirtyOne), words)
	}
	positions := into(XMM(), binary(VMOVDQU), c.positions)
	keep := func(lowBits, list Register) {
		chosen, order := GP64(), XMM()
		VMOVMSKPS(into(YMM(), VPSLLD, Imm(31), lowBits), chosen.As32())
		BZHIQ(c.size, chosen, chosen)
		VPMOVZXBW(Mem{Base: table, Index: chosen, Scale: 8}, order)
		VPMULLW(twice.(VecVirtual).AsX(), order, order)
		VPADDW(pairs.(VecVirtual).AsX(), order, order)
		VMOVDQU(into(XMM(), VPSHUFB, order, positions), Mem{Base: list})
		POPCNTQ(chosen, chosen)
		LEAQ(Mem{Base: list, Index: chosen, Scale: 2}, list)
	}
	keep(bit(0), kept)
	keep(set.and(set.and(bit(1), bit(2)), bit(3)), passed)
	ADDQ(Imm(16), c.positions.Base)
	ADDQ(Imm(8), i)
	SUBQ(Imm(8), c.size)
	JG(LabelRef("test"))
}

func storeCount(end, start Register, result string) {
	SUBQ(start, end)
	SHRQ(Imm(1), end)
	Store(end, Return(result))
}
