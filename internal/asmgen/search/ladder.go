package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of package tables, which this module cannot import.
const (
	ladderFactor     = 0x9e3779b97f4a7c15
	ladderTailFactor = 0xd6e8feb86659fd93
)

// climbLow serves rungs of up to eight bytes.
func climbLow() {
	function("climbLowBMI", "func(words []uint64, ignored uint64, window *byte, climbing []uint16, passed *uint16) (kept, stopped int)")
	ignored, window := argument("ignored"), pointer("window")
	climb(func(pos Register) {
		MOVQ(window.Idx(pos, 1), RDX)
		ORQ(ignored, RDX)
	})
}

// climbHigh serves the rungs above, whose last eight bytes start at tail.
func climbHigh() {
	factor := ConstData("ladderTailFactor", U64(ladderTailFactor))
	function("climbHighBMI", "func(words []uint64, blur uint64, tail int, window *byte, climbing []uint16, passed *uint16) (kept, stopped int)")
	blur, window, tails := argument("blur"), pointer("window"), pointer("tail")
	ADDQ(window.Base, tails.Base)
	climb(func(pos Register) {
		head := GP64()
		MOVQ(tails.Idx(pos, 1), RDX)
		ORQ(blur, RDX)
		IMULQ(factor, RDX)
		MOVQ(window.Idx(pos, 1), head)
		ORQ(blur, head)
		ADDQ(head, RDX)
	})
}

// climb tests a list that is not empty. prefix leaves what is to be hashed in RDX.
func climb(prefix func(pos Register)) {
	words, count := Load(Param("words").Base(), GP64()), Load(Param("words").Len(), GP64())
	next, kept, passed := Load(Param("climbing").Base(), GP64()), GP64(), argument("passed")
	MOVQ(next, kept)
	end, factor := AllocLocal(8), AllocLocal(8)
	MOVQ(U64(ladderFactor), RDX)
	MOVQ(RDX, factor)
	Load(Param("climbing").Len(), RDX)
	LEAQ(Mem{Base: next, Index: RDX, Scale: 2}, RDX)
	MOVQ(RDX, end)

	Label("position")
	pos, hash, word := GP64(), GP64(), GP64()
	MOVWQZX(Mem{Base: next}, pos)
	prefix(pos)
	MOVW(pos.As16(), Mem{Base: kept})
	MOVW(pos.As16(), Mem{Base: passed})
	MULXQ(factor, hash, word)
	XORQ(word, hash)
	MOVQ(hash, word)
	SHRQ(Imm(32), word)
	IMULQ(count, word)
	SHRQ(Imm(32), word)
	MOVQ(Mem{Base: words, Index: word, Scale: 8}, word)

	stop := GP64()
	for i := range uint64(3) {
		bit := Register(RDX)
		if i == 0 {
			bit = stop
		}
		RORXQ(Imm(6+6*i), hash, bit)
		SHRXQ(bit, word, bit)
		if i > 0 {
			ANDQ(bit, stop)
		}
	}
	SHRXQ(hash, word, word)
	ANDNQ(word, stop, word)
	ANDQ(Imm(1), word)
	ANDQ(Imm(1), stop)
	LEAQ(Mem{Base: kept, Index: word, Scale: 2}, kept)
	LEAQ(Mem{Base: passed, Index: stop, Scale: 2}, passed)
	ADDQ(Imm(2), next)
	CMPQ(next, end)
	JB(LabelRef("position"))

	storeCount(kept, Load(Param("climbing").Base(), GP64()), "kept")
	storeCount(passed, argument("passed"), "stopped")
	RET()
}

func storeCount(end, start Register, result string) {
	SUBQ(start, end)
	SHRQ(Imm(1), end)
	Store(end, Return(result))
}
