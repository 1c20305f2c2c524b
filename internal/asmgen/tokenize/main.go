// Command tokenize generates the x86 kernels of package scan/internal/tokenize.
// That package's portable.go says what each of them computes.
package main

//go:generate go run . -pkg tokenize -out ../../../scan/internal/tokenize/kernels_amd64.s -stubs ../../../scan/internal/tokenize/kernels_amd64.go

import "github.com/triepack/triepack/internal/asmgen/emit"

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
	tokenKind = 8 * iota
	_         // The key is stored along with the kind.
	tokenStart
	tokenEnd
	tokenLine
	tokenColumn
	tokenSize
)

func main() {
	emit.File(func() {
		speculate()
		mark("markSSE", 16, markSSE)
		mark("markAVX2", 32, markAVX2)
		mark("markAVX512", 64, markAVX512)
		emitTokens()
	})
}
