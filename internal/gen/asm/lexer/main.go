// Command lexer generates the x86 kernels of package scan/internal/lexer. That
// package explains speculative lexing, and its portable.go has each kernel's plain twin.
//
// No kernel branches on a byte of the text. For "if x\ny", in which white space is skipped:
//
//	columns  each byte becomes the offset of its column in the table
//	step     each offset becomes the state after that byte, eight lanes in turn
//	mark     comparisons give a bit for each byte: starts 101111, shown 100101, newlines 000010
//	list     the set bits become lists: starts 0 3 5, ends 2 4 6, lines 0 0 1, columns 0 3 0
//	expand   the lists become tokens, whose kinds come from the states before their ends
//
// Turning masks into lists of offsets is the method of simdjson (Langdale and Lemire,
// Parsing Gigabytes of JSON per Second, 2019).
package main

//go:generate go run . -pkg lexer -out ../../../../scan/internal/lexer/kernels_amd64.s -stubs ../../../../scan/internal/lexer/kernels_amd64.go

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

// The layout of the package's block type.
const (
	blockStarts = 8 * iota
	blockShown
	blockNewlines
	blockHigh
	blockNextStart
	blockSize
)

// The layout of its Token type.
const (
	tokenOutcome = 8 * iota // kind and key
	tokenStart
	tokenEnd
	tokenPosition // line and column
	tokenSize
)

func main() {
	emit.File(func() {
		columns("columnsSSE", 16, columnsSSE)
		columns("columnsAVX2", 32, columnsAVX(YMM, VMOVDQU))
		columns("columnsAVX512", 64, columnsAVX(ZMM, func(from, to Op) { VMOVDQU64(from, to) }))
		steps("stepLanes", false)
		steps("stepSmallLanes", true)
		mark("markSSE", 16, markSSE)
		mark("markAVX2", 32, markAVX2)
		mark("markAVX512", 64, markAVX512)
		emitTokens("emitBMI", false)
		emitTokens("emitWideBMI", true)
		listTokens("listAVX512", false)
		listTokens("listWideAVX512", true)
		markUTF8()
		sortRuns()
		expandTokens()
	})
}
