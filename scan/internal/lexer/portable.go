package lexer

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/lexer"
)

// speculatePortable runs the automaton over each lane from its initial state.
// It takes four lanes at a time, as Go would spill the states of eight.
func speculatePortable(table *lexer.Table, initial uint16, states *[chunkBytes]uint16, text *[chunkBytes]byte) {
	const half = chunkBytes / 2
	speculateFour(table, initial, (*[half]uint16)(states[:]), (*[half]byte)(text[:]))
	speculateFour(table, initial, (*[half]uint16)(states[half:]), (*[half]byte)(text[half:]))
}

func speculateFour(table *lexer.Table, initial uint16, states *[4 * laneBytes]uint16, text *[4 * laneBytes]byte) {
	columns, transitions := table.Columns, table.Transitions
	a, b, c, d := initial, initial, initial, initial
	for i := range laneBytes {
		a = transitions[columns[text[i]]+uint32(a)]
		states[i] = a
		b = transitions[columns[text[i+laneBytes]]+uint32(b)]
		states[i+laneBytes] = b
		c = transitions[columns[text[i+2*laneBytes]]+uint32(c)]
		states[i+2*laneBytes] = c
		d = transitions[columns[text[i+3*laneBytes]]+uint32(d)]
		states[i+3*laneBytes] = d
	}
}

// markPortable fills in the masks of the blocks, up to and including the first
// with a stuck state. It returns that one's index, or len(blocks).
//
// It works on 64-bit words. States are below 1<<15, so adding 1<<15 - bound to
// four of them at once sets the top bit of those that reach the bound.
func markPortable(blocks []block, states []uint16, text []byte, limits *bounds) int {
	const ones, tops = 0x0001000100010001, 0x8000800080008000
	reaching := func(bound int) uint64 { return uint64(1<<15-bound) * ones }
	toStarts, toShown := reaching(int(limits[0])+1), reaching(int(limits[1])+1)
	toInside, toStuck := reaching(int(limits[2])), reaching(int(limits[3]))
	for i := range blocks {
		words := (*[2 * blockBytes]byte)(flat.Bytes(states[i*blockBytes:]))
		var starts, shown, stuck uint64
		for at := 0; at <= len(words)-8; at += 8 {
			const gather = 1 | 1<<15 | 1<<30 | 1<<45 // moves the four top bits to the top
			four := binary.LittleEndian.Uint64(words[at:])
			early := tops &^ (four + toInside)
			starts = starts>>4 | ((four+toStarts)&early*gather)>>60<<60
			shown = shown>>4 | ((four+toShown)&early*gather)>>60<<60
			stuck |= four + toStuck
		}
		blocks[i].starts, blocks[i].shown = starts, shown
		blocks[i].newlines, blocks[i].high = markBytes((*[blockBytes]byte)(text[i*blockBytes:]))
		if stuck&tops != 0 {
			return i
		}
	}
	return len(blocks)
}

const (
	byteOnes       = 0x0101010101010101
	byteTops       = 0x8080808080808080
	gatherByteTops = 0x0002040810204081 // as a factor, moves the eight top bits to the top
)

// equalBytes returns the top bit of each of eight bytes that equals b.
func equalBytes(eight uint64, b byte) uint64 {
	differs := eight ^ uint64(b)*byteOnes
	return byteTops &^ (differs | (differs&^byteTops + 0x7f*byteOnes))
}

func markBytes(text *[blockBytes]byte) (newlines, high uint64) {
	for at := 0; at <= len(text)-8; at += 8 {
		eight := binary.LittleEndian.Uint64(text[at:])
		newlines = newlines>>8 | (equalBytes(eight, '\n')*gatherByteTops)>>56<<56
		high = high>>8 | (byteTops&eight*gatherByteTops)>>56<<56
	}
	return newlines, high
}

// emitPortable writes a token for each shown start, with columns in bytes, and
// returns how many. The blocks start at first's offset and position.
func emitPortable(tokens *batch, blocks []block, states []uint16, outcomes []lexer.Outcome, first *Token) int {
	link(blocks)
	count, line, beforeLine := 0, int(first.Line), -int(first.Column)
	for i := range blocks {
		b, offset := &blocks[i], i*blockBytes
		for shown := b.shown; shown != 0; shown &= shown - 1 {
			upToStart := shown ^ (shown - 1)
			start, end := offset+bits.TrailingZeros64(shown), offset+int(b.nextStart)
			if later := b.starts &^ upToStart; later != 0 {
				end = offset + bits.TrailingZeros64(later)
			}
			newlines := b.newlines & (upToStart >> 1)
			column := start - beforeLine
			if inBlock := start - offset - bits.Len64(newlines) + 1; newlines != 0 {
				column = inBlock
			}
			outcome, token := outcomes[states[end-1]], &tokens[count]
			token.Kind, token.Key = outcome.Kind, outcome.Key
			token.Start, token.End = first.Start+start, first.Start+end
			token.Line, token.Column = int32(line+bits.OnesCount64(newlines)), int32(column)
			count++
		}
		line += bits.OnesCount64(b.newlines)
		if last := offset + bits.Len64(b.newlines) - 1; b.newlines != 0 {
			beforeLine = last
		}
	}
	return count
}

// link sets nextStart in each block but the last.
func link(blocks []block) {
	for i := len(blocks) - 1; i > 0; i-- {
		next := blocks[i].nextStart
		if first := uint64(bits.TrailingZeros64(blocks[i].starts)); blocks[i].starts != 0 {
			next = first
		}
		blocks[i-1].nextStart = next + blockBytes
	}
}
