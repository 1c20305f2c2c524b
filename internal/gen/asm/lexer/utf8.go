package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// markUTF8 writes two masks for each block: the top bit of each byte, and the bit
// below it. It serves all levels, as it is a small part of the work.
func markUTF8() {
	TEXT("markUTF8SSE", NOSPLIT, "func(marks *uint64, text *byte, count int)")
	Pragma("noescape")
	marks, text, left := Mem{Base: Load(Param("marks"), GP64())}, Mem{Base: Load(Param("text"), GP64())}, Load(Param("count"), GP64())
	Label("block")
	for part := range 4 {
		bytes, bits := XMM(), GP32()
		MOVOU(text.Offset(16*part), bytes)
		PMOVMSKB(bytes, bits)
		MOVW(bits.As16(), marks.Offset(2*part))
		PADDB(bytes, bytes)
		PMOVMSKB(bytes, bits)
		MOVW(bits.As16(), marks.Offset(8+2*part))
	}
	ADDQ(U8(16), marks.Base)
	ADDQ(U8(64), text.Base)
	DECQ(left)
	JNZ(LabelRef("block"))
	RET()
}
