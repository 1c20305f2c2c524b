package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/lexer"
)

const (
	laneCount = lexer.LaneCount
	laneBytes = lexer.LaneBytes
)

// columns widens each byte of a chunk to the start of its column, in the units
// that the stride is given in. That takes a table look-up out of each step of the lanes.
func columns(name string, width int, setUp func(units, last Register) func(to, from Mem)) {
	TEXT(name, NOSPLIT, "func(states *uint16, text *byte, strideUnits, lastSymbol uint16)")
	Pragma("noescape")
	states, text, at := Load(Param("states"), GP64()), Load(Param("text"), GP64()), GP64()
	widen := setUp(Load(Param("strideUnits"), GP32()), Load(Param("lastSymbol"), GP32()))
	XORL(at.As32(), at.As32())
	Label("loop")
	for offset := 0; offset < 64; offset += width / 2 {
		widen(Mem{Base: states, Index: at, Scale: 2, Disp: 2 * offset}, Mem{Base: text, Index: at, Scale: 1, Disp: offset})
	}
	ADDQ(U8(64), at)
	CMPQ(at, U32(laneCount*laneBytes))
	JL(LabelRef("loop"))
	if width > 16 {
		VZEROUPPER()
	}
	RET()
}

func columnsSSE(units, lastSymbol Register) func(to, from Mem) {
	stride, last := broadcastWordSSE(units), broadcastWordSSE(lastSymbol)
	return func(to, from Mem) {
		v := XMM()
		PMOVZXBW(from, v)
		PMINSW(last, v)
		PMULLW(stride, v)
		MOVOU(v, to)
	}
}

func broadcastWordSSE(word Register) VecVirtual {
	v := XMM()
	MOVD(word, v)
	PSHUFLW(U8(0), v, v)
	PSHUFD(U8(0), v, v)
	return v
}

func columnsAVX(vector func() VecVirtual, store func(from, to Op)) func(units, lastSymbol Register) func(to, from Mem) {
	broadcast := func(word Register) VecVirtual {
		v := vector()
		VMOVD(word, v.AsX())
		VPBROADCASTW(v.AsX(), v)
		return v
	}
	return func(units, lastSymbol Register) func(to, from Mem) {
		stride, last := broadcast(units), broadcast(lastSymbol)
		return func(to, from Mem) {
			v := vector()
			VPMOVZXBW(from, v)
			VPMINSW(last, v, v)
			VPMULLW(stride, v, v)
			store(v, to)
		}
	}
}

// steps replaces each column with the state after it, taking the lanes in turn.
// A step waits some six cycles for the last one's load, and the other lanes fill
// that time. Stores are what is scarcest, so two states share one.
//
// A column's start is in units of eight transitions, or of one if the table is
// small. Then a 16-bit addition, straight from memory, reaches all of it.
func steps(name string, small bool) {
	TEXT(name, NOSPLIT, "func(states *uint16, transitions *uint16, initial uint16, text *byte)")
	Pragma("noescape")
	states, transitions := Load(Param("states"), GP64()), Load(Param("transitions"), GP64())
	text, end := Load(Param("text"), GP64()), AllocLocal(8)
	var lanes [laneCount]GPVirtual
	for i := range lanes {
		lanes[i] = GP64()
		Load(Param("initial"), lanes[i].As32())
	}
	scratch, first := GP64(), GP64()
	LEAQ(Mem{Base: states, Disp: 2 * laneBytes}, scratch)
	MOVQ(scratch, end)

	Label("loop")
	Comment("Memory is idle meanwhile, so fetch the next chunk. A prefetch cannot fault.")
	PREFETCHT1(Mem{Base: text, Disp: laneCount * laneBytes})
	ADDQ(U8(2*laneCount), text)
	for i, state := range lanes {
		pair := Mem{Base: states, Disp: 2 * i * laneBytes}
		step := func(column Mem, from, to GPVirtual) {
			MOVWLZX(column, scratch.As32())
			if small {
				ADDL(from.As32(), scratch.As32())
			} else {
				LEAL(Mem{Base: from, Index: scratch, Scale: 8}, scratch.As32())
			}
			MOVWLZX(Mem{Base: transitions, Index: scratch, Scale: 2}, to.As32())
		}
		if small {
			ADDW(pair, state.As16())
			MOVWLZX(Mem{Base: transitions, Index: state, Scale: 2}, first.As32())
		} else {
			step(pair, state, first)
		}
		step(pair.Offset(2), first, state)
		IMUL3L(U32(1<<16), state.As32(), scratch.As32())
		ORL(first.As32(), scratch.As32())
		MOVL(scratch.As32(), pair)
	}
	ADDQ(U8(4), states)
	CMPQ(states, end)
	JNE(LabelRef("loop"))
	RET()
}
