package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// emitTokens writes a token for each shown start. Its only branch per token is
// the loop's own. It needs BMI1, BMI2 and LZCNT.
func emitTokens() {
	TEXT("emitBMI", NOSPLIT, "func(tokens *int32, blocks *uint64, count int, states *uint16, outcomes *int32, offset int, line, column int32) int")
	Pragma("noescape")
	token, block := Mem{Base: Load(Param("tokens"), GP64())}, Mem{Base: Load(Param("blocks"), GP64())}
	left := AllocLocal(8)
	link(block, left)

	states, outcomes, offset := Load(Param("states"), GP64()), Load(Param("outcomes"), GP64()), Load(Param("offset"), GP64())
	shown, lasts, newlines := GP64(), GP64(), GP64()
	start, end, rest, before, scratch := GP64(), GP64(), GP64(), GP64(), GP64()
	Comment("A column is a token's place in its block, plus the leading zeros of the newlines before it,",
		"less 63. With no newline before it, zeros stands in. The 63 is taken off the high half of line.")
	line, zeros := GP64(), GP64()
	Load(Param("line"), line.As32())
	Load(Param("column"), zeros.As32())
	ADDQ(U8(63), zeros)
	MOVQ(U64(63<<32), scratch)
	SUBQ(scratch, line)

	// tokens emits the loop over a block's tokens. Given start, position leaves the line and
	// column in scratch.
	tokens := func(name string, position func()) {
		Label(name)
		LEAQ(Mem{Base: shown, Disp: -1}, rest)
		ANDNQ(rest, shown, end)
		POPCNTQ(end, start)
		position()
		MOVQ(scratch, token.Offset(tokenPosition))
		ADDQ(offset, start)
		MOVQ(start, token.Offset(tokenStart))
		Comment("The state on a token's last byte says what it is.")
		ANDNQ(lasts, end, end)
		TZCNTQ(end, end)
		CMOVQCS(block.Offset(blockNextStart), end)
		MOVWLZX(Mem{Base: states, Index: end, Scale: 2}, scratch.As32())
		MOVQ(Mem{Base: outcomes, Index: scratch, Scale: 8}, scratch)
		MOVQ(scratch, token.Offset(tokenOutcome))
		LEAQ(Mem{Base: offset, Index: end, Scale: 1, Disp: 1}, end)
		MOVQ(end, token.Offset(tokenEnd))
		ADDQ(U8(tokenSize), token.Base)
		ANDQ(rest, shown)
		JNZ(LabelRef(name))
	}

	Label("block")
	MOVQ(block.Offset(blockStarts), lasts)
	MOVQ(block.Offset(blockShown), shown)
	MOVQ(block.Offset(blockNewlines), newlines)
	SHRQ(U8(1), lasts)
	TESTQ(shown, shown)
	JZ(LabelRef("next"))
	TESTQ(newlines, newlines)
	JNZ(LabelRef("lines"))

	Comment("Within one line, as in minified text, only the column moves.")
	RORXQ(U8(32), zeros, newlines)
	ADDQ(line, newlines)
	tokens("line", func() {
		RORXQ(U8(32), start, scratch)
		ADDQ(newlines, scratch)
	})
	XORL(newlines.As32(), newlines.As32())
	JMP(LabelRef("next"))

	tokens("lines", func() {
		BZHIQ(start, newlines, before)
		LZCNTQ(before, scratch)
		CMOVQCS(zeros, scratch)
		ADDQ(start, scratch)
		SHLQ(U8(32), scratch)
		POPCNTQ(before, before)
		ADDQ(line, before)
		ADDQ(before, scratch)
	})

	Label("next")
	POPCNTQ(newlines, scratch)
	ADDQ(scratch, line)
	LZCNTQ(newlines, scratch)
	CMOVQCC(scratch, zeros)
	ADDQ(U8(64), zeros)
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

// link sets each block's nextStart to the byte before that start, and left to the count of blocks.
func link(blocks, left Mem) {
	count, next, first, block := Load(Param("count"), GP64()), GP64(), GP64(), Mem{Base: GP64()}
	MOVQ(count, left)
	IMUL3Q(U8(blockSize), count, block.Base)
	LEAQ(Mem{Base: blocks.Base, Index: block.Base, Scale: 1, Disp: -blockSize}, block.Base)
	MOVQ(block.Offset(blockNextStart), next)
	Label("link")
	LEAQ(Mem{Base: next, Disp: -1}, first)
	MOVQ(first, block.Offset(blockNextStart))
	TZCNTQ(block.Offset(blockStarts), first)
	CMOVQCC(first, next)
	ADDQ(U8(64), next)
	SUBQ(U8(blockSize), block.Base)
	DECQ(count)
	JNZ(LabelRef("link"))
}
