package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// emitTokens writes a token for each shown start. Its only branch per token is
// the loop's own. It needs BMI1, BMI2 and LZCNT.
func emitTokens() {
	TEXT("emitBMI", NOSPLIT, "func(tokens *int, blocks *uint64, count int, states *uint16, outcomes *int32, offset, line, column int) int")
	Pragma("noescape")
	token, block := Mem{Base: Load(Param("tokens"), GP64())}, Mem{Base: Load(Param("blocks"), GP64())}
	states, outcomes := Load(Param("states"), GP64()), Load(Param("outcomes"), GP64())
	offset, line, column := Load(Param("offset"), GP64()), Load(Param("line"), GP64()), Load(Param("column"), GP64())
	left := AllocLocal(8)
	MOVQ(Load(Param("count"), GP64()), left)
	shown, newlines, start, end, scratch := GP64(), GP64(), GP64(), GP64(), GP64()
	Comment("Line and column are those of the block's first byte. The column is kept 63 high,",
		"like a count of leading zeros that stands for a newline just before that column's line.")
	ADDQ(U8(63), column)

	Label("block")
	MOVQ(block.Offset(blockShown), shown)
	MOVQ(block.Offset(blockNewlines), newlines)
	TESTQ(shown, shown)
	JZ(LabelRef("next"))

	Label("token")
	Comment("A token ends at the next start of any kind, and its last state says what it is.")
	TZCNTQ(shown, start)
	BLSMSKQ(shown, end)
	ANDNQ(block.Offset(blockStarts), end, end)
	TZCNTQ(end, end)
	CMOVQCS(block.Offset(blockNextStart), end)
	MOVWLZX(Mem{Base: states, Index: end, Scale: 2, Disp: -2}, scratch.As32())
	outcome := XMM()
	VPMOVSXDQ(Mem{Base: outcomes, Index: scratch, Scale: 8}, outcome)
	VMOVDQU(outcome, token.Offset(tokenKind))
	LEAQ(Mem{Base: offset, Index: start, Scale: 1}, scratch)
	MOVQ(scratch, token.Offset(tokenStart))
	ADDQ(offset, end)
	MOVQ(end, token.Offset(tokenEnd))
	Comment("The newlines before it give its line and column.")
	BZHIQ(start, newlines, scratch)
	POPCNTQ(scratch, end)
	ADDQ(line, end)
	MOVQ(end, token.Offset(tokenLine))
	LZCNTQ(scratch, scratch)
	CMOVQCS(column, scratch)
	LEAQ(Mem{Base: start, Index: scratch, Scale: 1, Disp: -63}, scratch)
	MOVQ(scratch, token.Offset(tokenColumn))
	ADDQ(U8(tokenSize), token.Base)
	BLSRQ(shown, shown)
	JNZ(LabelRef("token"))

	Label("next")
	POPCNTQ(newlines, scratch)
	ADDQ(scratch, line)
	LZCNTQ(newlines, scratch)
	CMOVQCC(scratch, column)
	ADDQ(U8(64), column)
	ADDQ(U8(64), offset)
	ADDQ(U32(128), states)
	ADDQ(U8(blockSize), block.Base)
	DECQ(left)
	JNZ(LabelRef("block"))

	Comment("Return the bytes written.")
	SUBQ(Load(Param("tokens"), scratch), token.Base)
	Store(token.Base, ReturnIndex(0))
	RET()
}
