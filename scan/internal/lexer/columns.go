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

// subtractContinuations is correctColumns for blocks that mark the continuations.
// The blocks start at an offset.
func subtractContinuations(tokens []Token, blocks []block, offset int) {
	// The size is a power of two, which saves a check of each index.
	var counts [64]struct {
		marks  uint64
		before int32
	}
	var total int32
	for i := range blocks {
		counts[i].marks, counts[i].before = blocks[i].high, total
		total += int32(bits.OnesCount64(blocks[i].high))
	}
	if total == 0 {
		return
	}
	upTo := func(at uint) int32 {
		count := &counts[at/blockBytes%uint(len(counts))]
		return count.before + int32(bits.OnesCount64(count.marks<<(^at%blockBytes)))
	}
	for i := range tokens {
		token := &tokens[i]
		start := token.Start - offset
		// On the first line, the columns before the blocks are right already.
		lineStart := start - int(token.Column) + 1
		lineStart &^= lineStart >> (bits.UintSize - 1)
		token.Column -= upTo(uint(start)) - upTo(uint(lineStart))
	}
}
