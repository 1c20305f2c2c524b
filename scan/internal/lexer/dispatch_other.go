//go:build purego || !(amd64 || arm64)

package lexer

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func speculate(_ cpu.Kernel, table *lexer.Table, initial uint16, states *[chunkBytes]uint16, text *[chunkBytes]byte) {
	speculatePortable(table, initial, states, text)
}

func mark(_ cpu.Kernel, blocks []block, states []uint16, text []byte, limits *bounds) int {
	return markPortable(blocks, states, text, limits)
}

func emit(_ cpu.Kernel, tokens *batch, _ *listing, blocks []block, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	return emitPortable(tokens, blocks, states, outcomes, first)
}
