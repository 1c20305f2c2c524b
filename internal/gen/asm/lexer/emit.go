package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// emitTokens writes a token for each shown start. Its only branch per token is
// the loop's own. It needs BMI1, BMI2 and LZCNT. Columns count bytes or, if wide,
// the bytes that are not marked as continuations.
func emitTokens(name string, wide bool) {
	TEXT(name, NOSPLIT, "func(tokens *int32, blocks *uint64, count int, states *uint16, outcomes *int32, offset int, line, column int32) int")
	Pragma("noescape")
	token, block := Mem{Base: Load(Param("tokens"), GP64())}, Mem{Base: Load(Param("blocks"), GP64())}
	left := AllocLocal(8)
	link(block, left)

	e := emitter{token: token, block: block}
	e.states, e.outcomes, e.offset = Load(Param("states"), GP64()), Load(Param("outcomes"), GP64()), Load(Param("offset"), GP64())
	for _, r := range []*GPVirtual{&e.shown, &e.lasts, &e.newlines, &e.line, &e.column, &e.scratch} {
		*r = GP64()
	}
	Load(Param("line"), e.line.As32())
	Load(Param("column"), e.column.As32())
	if wide {
		Comment("Columns are counted from 0, and the high half of line adds the 1.")
		DECQ(e.column)
		BTSQ(U8(32), e.line)
	} else {
		Comment("A column is a token's place in its block, plus the leading zeros of the newlines before it,",
			"less 63. With no newline before it, column stands in. The 63 is taken off the high half of line.")
		ADDQ(U8(63), e.column)
		MOVQ(U64(63<<32), e.scratch)
		SUBQ(e.scratch, e.line)
	}

	Label("block")
	MOVQ(block.Offset(blockStarts), e.lasts)
	MOVQ(block.Offset(blockShown), e.shown)
	MOVQ(block.Offset(blockNewlines), e.newlines)
	SHRQ(U8(1), e.lasts)
	TESTQ(e.shown, e.shown)
	JZ(LabelRef("next"))
	if wide {
		e.blockOfCharacters()
	} else {
		e.blockOfBytes()
	}
	POPCNTQ(e.newlines, e.scratch)
	ADDQ(e.scratch, e.line)
	ADDQ(U8(64), e.offset)
	ADDQ(U32(128), e.states)
	ADDQ(U8(blockSize), block.Base)
	DECQ(left)
	JNZ(LabelRef("block"))

	Comment("Return the bytes written.")
	SUBQ(Load(Param("tokens"), e.scratch), token.Base)
	Store(token.Base, ReturnIndex(0))
	RET()
}

// emitter holds the registers of emitTokens.
type emitter struct {
	token, block             Mem
	states, outcomes, offset Register
	// lasts marks the last byte of each token.
	shown, lasts, newlines GPVirtual
	line, column, scratch  GPVirtual
}

// tokens emits the loop over a block's tokens. Given a token's place and the mask of
// the bytes below it, position leaves its line and column in scratch.
func (e *emitter) tokens(name string, position func(place, below GPVirtual)) {
	rest, below, place, end := GP64(), GP64(), GP64(), GP64()
	Label(name)
	LEAQ(Mem{Base: e.shown, Disp: -1}, rest)
	ANDNQ(rest, e.shown, below)
	POPCNTQ(below, place)
	LEAQ(Mem{Base: e.offset, Index: place, Scale: 1}, e.scratch)
	MOVQ(e.scratch, e.token.Offset(tokenStart))
	position(place, below)
	MOVQ(e.scratch, e.token.Offset(tokenPosition))
	Comment("The state on a token's last byte says what it is.")
	ANDNQ(e.lasts, below, end)
	TZCNTQ(end, end)
	CMOVQCS(e.block.Offset(blockNextStart), end)
	MOVWLZX(Mem{Base: e.states, Index: end, Scale: 2}, e.scratch.As32())
	MOVQ(Mem{Base: e.outcomes, Index: e.scratch, Scale: 8}, e.scratch)
	MOVQ(e.scratch, e.token.Offset(tokenOutcome))
	LEAQ(Mem{Base: e.offset, Index: end, Scale: 1, Disp: 1}, end)
	MOVQ(end, e.token.Offset(tokenEnd))
	ADDQ(U8(tokenSize), e.token.Base)
	ANDQ(rest, e.shown)
	JNZ(LabelRef(name))
}

// blockOfBytes emits a block's tokens and, from the label next on, moves column past it.
func (e *emitter) blockOfBytes() {
	TESTQ(e.newlines, e.newlines)
	JNZ(LabelRef("lines"))

	Comment("Within one line, as in minified text, only the column moves.")
	RORXQ(U8(32), e.column, e.newlines)
	ADDQ(e.line, e.newlines)
	e.tokens("line", func(place, _ GPVirtual) {
		RORXQ(U8(32), place, e.scratch)
		ADDQ(e.newlines, e.scratch)
	})
	XORL(e.newlines.As32(), e.newlines.As32())
	JMP(LabelRef("next"))

	e.tokens("lines", func(place, _ GPVirtual) {
		before := GP64()
		BZHIQ(place, e.newlines, before)
		LZCNTQ(before, e.scratch)
		CMOVQCS(e.column, e.scratch)
		ADDQ(place, e.scratch)
		SHLQ(U8(32), e.scratch)
		POPCNTQ(before, before)
		ADDQ(e.line, before)
		ADDQ(before, e.scratch)
	})

	Label("next")
	LZCNTQ(e.newlines, e.scratch)
	CMOVQCC(e.scratch, e.column)
	ADDQ(U8(64), e.column)
}

// blockOfCharacters is blockOfBytes for a block that marks its continuations.
func (e *emitter) blockOfCharacters() {
	e.tokens("lines", func(place, below GPVirtual) {
		before, lineStart, carried := GP64(), GP64(), GP64()
		BZHIQ(place, e.newlines, before)
		Comment("Count the characters from the last newline on. With none, the shift is by 0.")
		MOVQ(e.block.Offset(blockHigh), e.scratch)
		ANDNQ(below, e.scratch, e.scratch)
		LZCNTQ(before, lineStart)
		NEGQ(lineStart)
		SHRXQ(lineStart, e.scratch, e.scratch)
		POPCNTQ(e.scratch, e.scratch)
		XORL(carried.As32(), carried.As32())
		POPCNTQ(before, before)
		CMOVQEQ(e.column, carried)
		ADDQ(carried, e.scratch)
		SHLQ(U8(32), e.scratch)
		ADDQ(e.line, before)
		ADDQ(before, e.scratch)
	})

	Label("next")
	MOVQ(e.block.Offset(blockHigh), e.scratch)
	NOTQ(e.scratch)
	carryWideColumn(e.column, e.newlines, e.scratch)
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
