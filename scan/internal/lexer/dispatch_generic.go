//go:build purego || !amd64

package lexer

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// listing is needed only on amd64.
type listing struct{}

// emitWide is emit for blocks that mark the continuations. Its columns count characters.
func emitWide(kernel cpu.Kernel, tokens *batch, list *listing, blocks []block, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	count := emit(kernel, tokens, list, blocks, states, outcomes, first)
	subtractContinuations(tokens[:count], blocks, first.Start)
	return count
}

func startSort(_ cpu.Kernel, symbols []byte, marks []utf8Marks, text []byte, _ *lexer.PairRuns) {
	startSortPortable(symbols, marks, text)
}
