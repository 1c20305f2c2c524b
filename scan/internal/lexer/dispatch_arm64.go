//go:build !purego

package lexer

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// speculate's assembly stays within the transitions because the validator has
// proved that every column plus every state lies there.
func speculate(kernel cpu.Kernel, table *lexer.Table, initial uint16, states *[chunkBytes]uint16, text *[chunkBytes]byte) {
	if kernel != cpu.NEON {
		speculatePortable(table, initial, states, text)
		return
	}
	speculateARM64(states, text, table.Columns, &table.Transitions[0], initial)
}

// mark's assembly reads 64 states and bytes for each block; its caller has sliced
// both to that size.
func mark(kernel cpu.Kernel, blocks []block, states []uint16, text []byte, limits *bounds) int {
	if kernel != cpu.NEON {
		return markPortable(blocks, states, text, limits)
	}
	return markNEON(&blocks[0], &states[0], &text[0], len(blocks), limits)
}

// emit needs no assembly: on arm64 Go has every bit instruction that it uses.
func emit(_ cpu.Kernel, tokens *batch, _ *listing, blocks []block, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	return emitPortable(tokens, blocks, states, outcomes, first)
}

//go:noescape
func speculateARM64(states *[chunkBytes]uint16, text *[chunkBytes]byte, columns *[256]uint32, transitions *uint16, initial uint16)

//go:noescape
func markNEON(blocks *block, states *uint16, text *byte, count int, limits *bounds) int
