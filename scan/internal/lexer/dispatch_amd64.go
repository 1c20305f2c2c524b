//go:build !purego

package lexer

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// speculate's assembly stays within the transitions because the validator has
// proved that every column plus every state lies there.
func speculate(kernel cpu.Kernel, table *lexer.Table, initial uint16, states *[chunkBytes]uint16, text *[chunkBytes]byte) {
	strideUnits, small := uint16(table.Stride/lexer.LaneStrideUnit), len(table.Transitions) <= 1<<16
	if small {
		strideUnits = uint16(table.Stride)
	}
	switch kernel {
	case cpu.AVX512:
		columnsAVX512(&states[0], &text[0], strideUnits, uint16(table.LastSymbol))
	case cpu.AVX2:
		columnsAVX2(&states[0], &text[0], strideUnits, uint16(table.LastSymbol))
	case cpu.SSE:
		columnsSSE(&states[0], &text[0], strideUnits, uint16(table.LastSymbol))
	default:
		speculatePortable(table, initial, states, text)
		return
	}
	if small {
		stepSmallLanes(&states[0], &table.Transitions[0], initial, &text[0])
	} else {
		stepLanes(&states[0], &table.Transitions[0], initial, &text[0])
	}
}

// mark's assembly reads 64 states and bytes for each block; its caller has sliced
// both to that size.
func mark(kernel cpu.Kernel, blocks []block, states []uint16, text []byte, limits *bounds) int {
	switch kernel {
	case cpu.AVX512:
		return markAVX512(&blocks[0].starts, &states[0], &text[0], len(blocks), (*[4]int16)(limits))
	case cpu.AVX2:
		return markAVX2(&blocks[0].starts, &states[0], &text[0], len(blocks), (*[4]int16)(limits))
	case cpu.SSE:
		return markSSE(&blocks[0].starts, &states[0], &text[0], len(blocks), (*[4]int16)(limits))
	default:
		return markPortable(blocks, states, text, limits)
	}
}

// emit's assembly writes at most a token for each byte of a segment, which a batch
// holds. It reads states within the segment, and each of those has an outcome.
func emit(kernel cpu.Kernel, tokens *batch, list *listing, blocks []block, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	switch kernel {
	case cpu.AVX512:
		return expand(tokens, list, listAVX512(&list.starts[0], &blocks[0].starts, len(blocks)), states, outcomes, first)
	case cpu.AVX2:
		return emitBMI(&tokens[0].Kind, &blocks[0].starts, len(blocks), &states[0], &outcomes[0].Kind, first.Start, first.Line, first.Column) / tokenBytes
	default:
		return emitPortable(tokens, blocks, states, outcomes, first)
	}
}

// emitWide is emit for blocks that mark the continuations. Its columns count characters.
func emitWide(kernel cpu.Kernel, tokens *batch, list *listing, blocks []block, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	switch kernel {
	case cpu.AVX512:
		return expand(tokens, list, listWideAVX512(&list.starts[0], &blocks[0].starts, len(blocks)), states, outcomes, first)
	case cpu.AVX2:
		return emitWideBMI(&tokens[0].Kind, &blocks[0].starts, len(blocks), &states[0], &outcomes[0].Kind, first.Start, first.Line, first.Column) / tokenBytes
	default:
		count := emitPortable(tokens, blocks, states, outcomes, first)
		subtractContinuations(tokens[:count], blocks, first.Start)
		return count
	}
}

// startSort's assembly writes 64 symbols for each of the marks, and reads as many bytes
// and one more. Both are sliced to that size.
func startSort(kernel cpu.Kernel, symbols []byte, marks []utf8Marks, text []byte, runs *lexer.PairRuns) {
	symbols, text = symbols[:len(marks)*blockBytes], text[:len(marks)*blockBytes+1]
	switch kernel {
	case cpu.AVX512, cpu.AVX2:
		sortRunsAVX2(&symbols[0], &marks[0].high, &text[0], len(marks), &runs.Firsts[0])
	case cpu.SSE:
		copy(symbols, text)
		markUTF8SSE(&marks[0].high, &text[0], len(marks))
	default:
		startSortPortable(symbols, marks, text)
	}
}

const tokenBytes = 32

const groupTokens = lexer.GroupTokens

// A batch holds whole groups, or this does not compile.
var _ [0]Token = [len(batch{}) % groupTokens]Token{}

// listing holds a segment's tokens, counted from its first byte.
type listing struct {
	starts, ends, lines, columns [lexer.ListLength]uint16 //nolint:unused // Assembly reads the last two.
}

// expand relies on shown starts being starts, which the validator's order of
// states ensures. So each token but the last has an end within the segment.
func expand(tokens *batch, list *listing, count int, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	// Past those ends lies what earlier segments left, which could lead to a state of another pack.
	*(*[groupTokens]uint16)(list.ends[count-1:]) = [...]uint16{1, 1, 1, 1, 1, 1, 1, 1}
	expandAVX512(&tokens[0].Kind, &list.starts[0], count, &states[0], &outcomes[0].Kind, first.Start, first.Line, first.Column)
	return count
}
