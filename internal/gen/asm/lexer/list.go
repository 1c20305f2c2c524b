package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
	"github.com/triepack/triepack/internal/section/lexer"
)

// The layout of the package's listing type.
const (
	listStarts = 2 * lexer.ListLength * iota
	listEnds
	listLines
	listColumns
)

// constants holds those that have been declared, as kernels share some.
var constants = map[string]Mem{}

// bytesOf returns a vector whose bytes are given by their index.
func bytesOf(name string, at func(i int) int) VecVirtual {
	data, v := make([]byte, 64), ZMM()
	for i := range data {
		data[i] = byte(at(i))
	}
	if _, declared := constants[name]; !declared {
		constants[name] = emit.Constant(name, data)
	}
	VMOVDQU64(constants[name], v)
	return v
}

func maskOf(bits Register) OpmaskVirtual {
	mask := K()
	KMOVQ(bits, mask)
	return mask
}

// compress merges into a copy of its source, since Bochs writes nothing when
// every mask bit is set: see .ci/avx512.
func compress(bytes VecVirtual, mask OpmaskVirtual) VecVirtual {
	packed := ZMM()
	VMOVDQA64(bytes, packed)
	VPCOMPRESSB(bytes, mask, packed)
	return packed
}

// runningCount returns a function that counts, for each byte, the set bits of a mask up to its own.
// Multiplying by ones sums the bytes of a word, so that is done within words, and then for their totals.
func runningCount() func(OpmaskVirtual) VecVirtual {
	ones := bytesOf("ones", func(int) int { return 1 })
	laterOnes := bytesOf("laterOnes", func(i int) int { return min(i%8, 1) })
	wordEnds := bytesOf("wordEnds", func(i int) int { return i%8*8 + 7 })
	ownWord := bytesOf("ownWord", func(i int) int { return i / 8 })
	return func(mask OpmaskVirtual) VecVirtual {
		within, before := ZMM(), ZMM()
		VMOVDQU8_Z(ones, mask, within)
		VPMULLQ(ones, within, within)
		VPERMB(within, wordEnds, before)
		VPMULLQ(laterOnes, before, before)
		VPSHUFB(ownWord, before, before)
		VPADDB(before, within, within)
		return within
	}
}

// listTokens notes where each shown token starts and ends, with its line and column, all counted
// from the segment's first byte. It has no loop over a block's tokens, whose end would be mispredicted.
// Columns count bytes or, if wide, the bytes that are not marked as continuations.
func listTokens(name string, wide bool) {
	TEXT(name, NOSPLIT, "func(list *uint16, blocks *uint64, count int) int")
	Pragma("noescape")
	list, block, left := Load(Param("list"), GP64()), Mem{Base: Load(Param("blocks"), GP64())}, Load(Param("count"), GP64())
	started, ended, open, line, column := GP64(), GP64(), GP64(), GP64(), GP64()
	for _, counter := range []GPVirtual{started, ended, open, line, column} {
		XORL(counter.As32(), counter.As32())
	}
	places, count := bytesOf("places", func(i int) int { return i }), runningCount()
	offset, blockWidth := ZMM(), bytesOf("blockWidth", func(i int) int { return 64 * (1 - i%2) })
	VPXORQ(offset, offset, offset)

	Label("block")
	shown, ends, newlines, scratch := GP64(), GP64(), GP64(), GP64()
	MOVQ(block.Offset(blockShown), shown)
	shownMask := maskOf(shown)
	Comment("A carry runs from each shown start to the next start, which is its end. Open carries it between blocks.")
	LEAQ(Mem{Base: open, Index: shown, Scale: 2}, scratch)
	MOVQ(shown, open)
	SHRQ(U8(63), open)
	MOVQ(block.Offset(blockStarts), ends)
	NOTQ(ends)
	ADDQ(scratch, ends)
	ADCQ(U8(0), open)
	ANDQ(block.Offset(blockStarts), ends)
	startPlaces, endPlaces := compress(places, shownMask), compress(places, maskOf(ends))

	Comment("A token's line within the block picks the place where that line starts.")
	MOVQ(block.Offset(blockNewlines), newlines)
	LEAQ(Mem{Base: newlines, Index: newlines, Scale: 1}, scratch)
	lines, columns := compress(count(maskOf(scratch)), shownMask), ZMM()
	INCQ(scratch)
	counted, countedAtStarts, firsts := places, startPlaces, GP64()
	if wide {
		later := GP64()
		MOVQ(block.Offset(blockHigh), firsts)
		NOTQ(firsts)
		LEAQ(Mem{Base: firsts, Index: firsts, Scale: 1}, later)
		counted = count(maskOf(later))
		countedAtStarts = compress(counted, shownMask)
	}
	VPERMB(compress(counted, maskOf(scratch)), lines, columns)
	VPSUBB(columns, countedAtStarts, columns)

	lineBase, columnBase := ZMM(), ZMM()
	VPBROADCASTW(line.As32(), lineBase)
	VPBROADCASTW(column.As32(), columnBase)
	store := func(half int) {
		widen := func(bytes VecVirtual) VecVirtual {
			words := ZMM()
			if half == 1 {
				VEXTRACTI64X4(U8(1), bytes, bytes.AsY())
			}
			VPMOVZXBW(bytes.AsY(), words)
			return words
		}
		slot := func(field int, at Register) Mem {
			return Mem{Base: list, Index: at, Scale: 2, Disp: field + 64*half}
		}
		put := func(words, base VecVirtual, to Mem) {
			VPADDW(base, words, words)
			VMOVDQU64(words, to)
		}
		put(widen(startPlaces), offset, slot(listStarts, started))
		put(widen(endPlaces), offset, slot(listEnds, ended))
		lineWords, columnWords, continued := widen(lines), widen(columns), K()
		VPTESTNMW(lineWords, lineWords, continued)
		VPADDW(columnBase, columnWords, continued, columnWords)
		put(lineWords, lineBase, slot(listLines, started))
		VMOVDQU64(columnWords, slot(listColumns, started))
	}
	store(0)
	POPCNTQ(shown, shown)
	Comment("A block may have one end more than it has starts.")
	CMPQ(shown, U8(32))
	JL(LabelRef("next"))
	store(1)

	Label("next")
	ADDQ(shown, started)
	POPCNTQ(ends, ends)
	ADDQ(ends, ended)
	POPCNTQ(newlines, scratch)
	ADDQ(scratch, line)
	if wide {
		carryWideColumn(column, newlines, firsts)
	} else {
		ADDQ(U8(64), column)
		LZCNTQ(newlines, scratch)
		CMOVQCC(scratch, column)
	}
	VPADDW(blockWidth, offset, offset)
	ADDQ(U8(blockSize), block.Base)
	DECQ(left)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	Store(started, ReturnIndex(0))
	RET()
}

// carryWideColumn moves column past a block, in which firsts marks the bytes that start a character.
func carryWideColumn(column, newlines, firsts GPVirtual) {
	zeros, lineStart := GP64(), GP64()
	XORL(lineStart.As32(), lineStart.As32())
	LZCNTQ(newlines, zeros)
	CMOVQCC(lineStart, column)
	MOVL(U32(64), lineStart.As32())
	SUBQ(zeros, lineStart)
	BZHIQ(lineStart, firsts, zeros)
	XORQ(firsts, zeros)
	POPCNTQ(zeros, zeros)
	ADDQ(zeros, column)
}
