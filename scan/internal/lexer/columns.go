package lexer

import (
	"math/bits"
	"sort"

	"github.com/triepack/triepack/internal/position"
)

// correctColumns turns columns that count bytes into ones that count characters.
// The tokens lie in a segment that starts at t.pos.
func (t *Tokenizer) correctColumns(tokens []Token, blocks []block) {
	high := t.pos + nextHigh(blocks, 0)
	if high >= tokens[len(tokens)-1].Start {
		return
	}
	if t.chunk.wide {
		t.chunk.sorted.correctColumns(tokens, t.chunk.start, t.pos)
		return
	}
	var line, surplus int32
	counted := 0
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Line != line && tokens[i].Start <= high {
			// Most lines have no such byte.
			if i += sort.Search(len(tokens)-i, func(n int) bool { return tokens[i+n].Start > high }); i == len(tokens) {
				return
			}
		}
		token := &tokens[i]
		if token.Line != line {
			line, counted, surplus = token.Line, token.Start-int(token.Column)+1, 0
		}
		if high < token.Start {
			passed := t.text[max(counted, high):token.Start]
			surplus += int32(len(passed) - position.Columns(passed))
			high = t.pos + nextHigh(blocks, token.Start-t.pos)
		}
		token.Column -= surplus
	}
}

// nextHigh returns the first byte beyond ASCII at or after from, or the blocks' end.
func nextHigh(blocks []block, from int) int {
	wanted := ^uint64(0) << (uint(from) % blockBytes)
	for i := uint(from) / blockBytes; i < uint(len(blocks)); i++ {
		if high := blocks[i].high & wanted; high != 0 {
			return int(i)*blockBytes + bits.TrailingZeros64(high)
		}
		wanted = ^uint64(0)
	}
	return len(blocks) * blockBytes
}
