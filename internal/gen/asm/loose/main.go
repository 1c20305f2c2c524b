// Command loose generates the amd64 kernels that fold text for loose matching. Each
// has a portable twin in scan/internal/loose, which says what it computes.
//
// They work as simdjson's first stage does (Langdale and Lemire, 2019): vector
// compares turn a block of 64 bytes into bit masks, plain arithmetic on the masks
// decides what to keep, and a shuffle packs the kept bytes. With * ignored, and _
// for a space:
//
//	text        A _ * _ b
//	translate   a _ F _ b    F is keys.Filler
//	spaces      0 1 0 1 0
//	fillers     0 0 1 0 0
//	after       0 0 0 1 1    spaces moved up by one, plus fillers
//	kept        1 1 0 0 1    neither a filler, nor a space after a space
//	compact     a _ b
//
// The mask of kept bytes is stored, and is all that a match needs to find its way
// back to the text.
package main

//go:generate go run . -pkg loose -out ../../../../scan/internal/loose/kernels_amd64.s -stubs ../../../../scan/internal/loose/kernels_amd64.go

import (
	"bytes"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

const blockSize = 64

// singleBits has, at each index, the bit of that index modulo 8.
var singleBits Mem

func main() {
	emit.File(func() {
		singleBits = emit.Constant("singleBits", bytes.Repeat([]byte{1, 2, 4, 8, 16, 32, 64, 128}, blockSize/8))
		translate("translateAVX512", translatorAVX512)
		translate("translateAVX2", translatorAVX2)
		compact("compactAVX512", packerAVX512)
		compact("compactAVX2", packerAVX2)
	})
}

func parameter(name string) GPVirtual {
	r := GP64()
	Load(Param(name), r)
	return r
}

// repeated fills a vector with one byte.
func repeated(vector VecVirtual, b byte) VecVirtual {
	r := GP32()
	MOVL(U32(b), r)
	VMOVD(r, vector.AsX())
	VPBROADCASTB(vector.AsX(), vector)
	return vector
}

// topBits returns the top bit of each byte of a block, whose halves half computes.
func topBits(half func(offset int) VecVirtual) GPVirtual {
	low, high := GP64(), GP64()
	VPMOVMSKB(half(0), low.As32())
	VPMOVMSKB(half(blockSize/2), high.As32())
	SHLQ(Imm(32), high)
	ORQ(high, low)
	return low
}

// equalBits has a bit for each byte of a block that is the byte of a vector.
func equalBits(block Mem, vector VecVirtual) GPVirtual {
	return topBits(func(offset int) VecVirtual {
		equal := YMM()
		VPCMPEQB(block.Offset(offset), vector, equal)
		return equal
	})
}
