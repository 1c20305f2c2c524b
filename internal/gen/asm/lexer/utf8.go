package main

import (
	"bytes"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
	"github.com/triepack/triepack/internal/section/lexer"
)

// The layout of the package's utf8Marks type.
const (
	marksHigh = 8 * iota
	marksSecond
	marksSorted
	marksSize
)

// The layout of lexer.PairRuns.
const (
	runFirsts = len(lexer.PairRuns{}.Firsts) * iota
	runLengths
	runSymbols
)

// markUTF8 writes two masks for each block: the top bit of each byte, and the bit
// below it.
func markUTF8() {
	TEXT("markUTF8SSE", NOSPLIT, "func(marks *uint64, text *byte, count int)")
	Pragma("noescape")
	marks, text, left := Mem{Base: Load(Param("marks"), GP64())}, Mem{Base: Load(Param("text"), GP64())}, Load(Param("count"), GP64())
	Label("block")
	for part := range 4 {
		bytes, bits := XMM(), GP32()
		MOVOU(text.Offset(16*part), bytes)
		PMOVMSKB(bytes, bits)
		MOVW(bits.As16(), marks.Offset(marksHigh+2*part))
		PADDB(bytes, bytes)
		PMOVMSKB(bytes, bits)
		MOVW(bits.As16(), marks.Offset(marksSecond+2*part))
	}
	MOVQ(U32(0), marks.Offset(marksSorted))
	ADDQ(U8(marksSize), marks.Base)
	ADDQ(U8(64), text.Base)
	DECQ(left)
	JNZ(LabelRef("block"))
	RET()
}

// sortRuns copies text to symbols, and sorts each character of two bytes that lies in
// its lead's run. It marks their continuations, and the other bytes as markUTF8 does.
//
// "я" is D1 8F. In a dialect that takes all of D1 80 to D1 BF for letters, shuffles by
// D1 give the first 80, the length 64 and the letters' symbol, and 8F - 80 is below 64.
func sortRuns() {
	TEXT("sortRunsAVX2", NOSPLIT, "func(symbols *byte, marks *uint64, text *byte, count int, runs *byte)")
	Pragma("noescape")
	symbols, marks, text := Mem{Base: Load(Param("symbols"), GP64())}, Mem{Base: Load(Param("marks"), GP64())}, Mem{Base: Load(Param("text"), GP64())}
	left, runs := Load(Param("count"), GP64()), Mem{Base: Load(Param("runs"), GP64())}
	firsts, lengths, runSymbol := leadTable(runs.Offset(runFirsts)), leadTable(runs.Offset(runLengths)), leadTable(runs.Offset(runSymbols))
	leads, toIndex, zero, continuation := [2]Mem{repeated(0xc0), repeated(0xd0)}, repeated(0x70), repeated(0), repeated(lexer.Continuation)
	lastMisses := YMM()
	VPCMPEQB(lastMisses, lastMisses, lastMisses)

	Label("block")
	for part := range 2 {
		own, indexes := YMM(), [2]VecVirtual{YMM(), YMM()}
		VMOVDQU(text.Offset(32*part), own)
		Comment("Saturation sets the top bit of all but sixteen leads, for which a shuffle then gives 0.")
		for i, index := range indexes {
			VPSUBB(leads[i], own, index)
			VPADDUSB(toIndex, index, index)
		}
		misses, shifted, bits := YMM(), YMM(), GP32()
		VMOVDQU(text.Offset(32*part+1), misses)
		VPSUBB(firsts(indexes), misses, misses)
		VPSUBUSB(misses, lengths(indexes), misses)
		VPCMPEQB(zero, misses, misses)
		sorted := runSymbol(indexes)
		VPERM2I128(U8(0x21), misses, lastMisses, shifted)
		VPALIGNR(U8(15), shifted, misses, shifted)
		VMOVDQA(misses, lastMisses)

		VPBLENDVB(misses, own, sorted, sorted)
		whole := YMM()
		VMOVDQU(continuation, whole)
		VPBLENDVB(shifted, sorted, whole, whole)
		VMOVDQU(whole, symbols.Offset(32*part))

		VPMOVMSKB(shifted, bits)
		NOTL(bits)
		MOVL(bits, marks.Offset(marksSorted+4*part))
		VPAND(shifted, misses, misses)
		VPAND(own, misses, misses)
		VPMOVMSKB(misses, bits)
		MOVL(bits, marks.Offset(marksHigh+4*part))
		VPADDB(own, own, own)
		VPMOVMSKB(own, bits)
		MOVL(bits, marks.Offset(marksSecond+4*part))
	}
	ADDQ(U8(marksSize), marks.Base)
	ADDQ(U8(64), text.Base)
	ADDQ(U8(64), symbols.Base)
	DECQ(left)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

func repeated(b byte) Mem {
	return emit.Constant(fmt.Sprintf("repeated%02x", b), bytes.Repeat([]byte{b}, 32))
}

// leadTable loads a table of 32 bytes, and returns its look-up by an index into each half.
func leadTable(table Mem) func(indexes [2]VecVirtual) VecVirtual {
	low, high := YMM(), YMM()
	VBROADCASTI128(table, low)
	VBROADCASTI128(table.Offset(16), high)
	return func(indexes [2]VecVirtual) VecVirtual {
		found, other := YMM(), YMM()
		VPSHUFB(indexes[0], low, found)
		VPSHUFB(indexes[1], high, other)
		VPOR(other, found, found)
		return found
	}
}
