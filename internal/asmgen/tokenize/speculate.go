package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These match the package's constants.
const (
	laneCount = 8
	laneBytes = 1056
)

// speculate steps eight lanes in turn. Each step waits some six cycles for the
// last one's load, and the other lanes fill that time. The lanes lie a fixed
// distance apart, which leaves a register for each one's state.
func speculate() {
	TEXT("speculateAMD64", NOSPLIT, "func(states *uint16, text *byte, columns *[256]uint32, transitions *uint16, initial uint16)")
	Pragma("noescape")
	states, text := Load(Param("states"), GP64()), Load(Param("text"), GP64())
	columns, transitions := Load(Param("columns"), GP64()), Load(Param("transitions"), GP64())
	var lanes [laneCount]GPVirtual
	for i := range lanes {
		lanes[i] = GP64()
		Load(Param("initial"), lanes[i].As32())
	}
	at, scratch := GP64(), GP64()
	MOVQ(I32(-laneBytes), at)

	const unroll = 2
	Label("loop")
	Comment("Eight short streams defeat the hardware prefetcher. A prefetch cannot fault.")
	PREFETCHT1(Mem{Base: text, Index: at, Scale: laneCount, Disp: 2 * laneCount * laneBytes})
	for step := range unroll {
		for i, state := range lanes {
			offset := (i+1)*laneBytes + step
			MOVBLZX(Mem{Base: text, Index: at, Scale: 1, Disp: offset}, scratch.As32())
			ADDL(Mem{Base: columns, Index: scratch, Scale: 4}, state.As32())
			MOVWLZX(Mem{Base: transitions, Index: state, Scale: 2}, state.As32())
			MOVW(state.As16(), Mem{Base: states, Index: at, Scale: 2, Disp: 2 * offset})
		}
	}
	ADDQ(U8(unroll), at)
	JNZ(LabelRef("loop"))
	RET()
}
