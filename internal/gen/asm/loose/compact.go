package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
	"github.com/triepack/triepack/internal/section/keys"
)

// The layout of a span in scan/internal/loose, whose tests compare the kernels' spans
// with those of plain Go.
const (
	spanFolded = 8 * iota
	spanSource
	spanKept
	spanClusterBytes
	spanSize
)

// A packer is the part of compact that differs between the instruction sets.
type packer struct {
	// classify returns the masks of a block's fillers and spaces.
	classify func(block Mem) (fillers, spaces GPVirtual)
	// pack writes the kept bytes to folded[length:], and moves length on. It may
	// write up to a block, and may destroy kept.
	pack func(block Mem, kept, folded, length GPVirtual)
}

func compact(name string, prepare func() packer) {
	TEXT(name, NOSPLIT, "func(window *byte, size, source int, squeeze, carry uint64, folded *byte, length int, spans *int) (newLength, spanBytes int)")
	Pragma("noescape")
	p := prepare()
	window, left, source, carry := parameter("window"), parameter("size"), parameter("source"), parameter("carry")
	folded, length, span := parameter("folded"), parameter("length"), parameter("spans")
	Label("block")
	fillers, spaces := p.classify(Mem{Base: window})
	ANDQ(parameter("squeeze"), spaces)

	// Adding the fillers carries the bit after a space across them.
	kept := GP64()
	LEAQ(Mem{Base: carry, Index: spaces, Scale: 2}, kept)
	MOVQ(spaces, carry)
	SHRQ(Imm(63), carry)
	ADDQ(fillers, kept)
	ADCQ(Imm(0), carry)
	ANDQ(spaces, kept)
	ORQ(fillers, kept)
	NOTQ(kept)
	CMPQ(left, Imm(blockSize))
	JGE(LabelRef("whole"))
	BZHIQ(left, kept, kept)
	Label("whole")

	// The span is written in any case, and the next overwrites an empty one.
	next := GP64()
	MOVQ(length, Mem{Base: span, Disp: spanFolded})
	MOVQ(source, Mem{Base: span, Disp: spanSource})
	MOVQ(kept, Mem{Base: span, Disp: spanKept})
	MOVQ(U32(0), Mem{Base: span, Disp: spanClusterBytes})
	LEAQ(Mem{Base: span, Disp: spanSize}, next)
	TESTQ(kept, kept)
	CMOVQNE(next, span)

	p.pack(Mem{Base: window}, kept, folded, length)
	ADDQ(Imm(blockSize), window)
	ADDQ(Imm(blockSize), source)
	SUBQ(Imm(blockSize), left)
	JG(LabelRef("block"))
	SUBQ(parameter("spans"), span)
	Store(length, Return("newLength"))
	Store(span, Return("spanBytes"))
	VZEROUPPER()
	RET()
}

func packerAVX512() packer {
	filler, space, bytes := repeated(ZMM(), keys.Filler), repeated(ZMM(), ' '), ZMM()
	equal := func(vector VecVirtual) GPVirtual {
		mask, bits := K(), GP64()
		VPCMPEQB(vector, bytes, mask)
		KMOVQ(mask, bits)
		return bits
	}
	return packer{
		classify: func(block Mem) (fillers, spaces GPVirtual) {
			VMOVDQU64(block, bytes)
			return equal(filler), equal(space)
		},
		pack: func(_ Mem, kept, folded, length GPVirtual) {
			// Compressing straight to memory is slow on AMD's processors.
			mask := K()
			KMOVQ(kept, mask)
			VPCOMPRESSB(bytes, mask, bytes)
			VMOVDQU64(bytes, Mem{Base: folded, Index: length, Scale: 1})
			POPCNTQ(kept, kept)
			ADDQ(kept, length)
		},
	}
}

// packerAVX2 packs eight bytes at a time, by the shuffle that their mask selects.
func packerAVX2() packer {
	// A load of 16 bytes reaches past the last shuffle.
	shuffles := make([]byte, (256+1)*8)
	for mask := range 256 {
		shuffle := shuffles[8*mask : 8*mask]
		for i := range byte(8) {
			if mask>>i&1 != 0 {
				shuffle = append(shuffle, i)
			}
		}
	}
	filler, space, table := repeated(YMM(), keys.Filler), repeated(YMM(), ' '), GP64()
	LEAQ(emit.Constant("shuffles", shuffles), table)
	return packer{
		classify: func(block Mem) (fillers, spaces GPVirtual) { return equalBits(block, filler), equalBits(block, space) },
		pack: func(block Mem, kept, folded, length GPVirtual) {
			for offset := 0; offset < blockSize; offset += 8 {
				mask, bytes := GP64(), XMM()
				MOVBQZX(kept.As8(), mask)
				SHRQ(Imm(8), kept)
				VMOVQ(block.Offset(offset), bytes)
				VPSHUFB(Mem{Base: table, Index: mask, Scale: 8}, bytes, bytes)
				VMOVQ(bytes, Mem{Base: folded, Index: length, Scale: 1})
				POPCNTQ(mask, mask)
				ADDQ(mask, length)
			}
		},
	}
}
