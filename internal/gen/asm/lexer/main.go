// Command tokenize generates the x86 kernels of package scan/internal/lexer.
// That package's portable.go says what each of them computes.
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
		emitTokens()
		listTokens("listAVX512", false)
		listTokens("listWideAVX512", true)
		markUTF8()
		expandTokens()
	})
}
