// Command runs generates the x86 kernels of package internal/lexer/runs.
//
// Each tests a vector of bytes against a lexer.RunSet. A byte's low nibble
// picks a row of the set and its high nibble a bit of that row; a byte from 0x80
// up picks no row, and is in the set if the set's last byte says so. This is
// Hyperscan's Truffle. The letter "a" is 0x61, so it is in the set if row 1 has bit 6.
package main

//go:generate go run . -pkg runs -out ../../../../lexer/runs/kernels_amd64.s -stubs ../../../../lexer/runs/kernels_amd64.go

import (
	"bytes"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

// missTest emits the test of one vector. It leaves a bit in misses for each byte
// that is not in the set.
type missTest func(text Mem, misses GPVirtual)

// Offsets in the constants.
const (
	rowBits   = 0
	lowNibble = 16
	topBit    = 32
)

func main() {
	emit.File(func() {
		bits := [16]byte{1, 2, 4, 8, 16, 32, 64, 128}
		constants := emit.Constant("constants", slices.Concat(bits[:], bytes.Repeat([]byte{0x0f}, 16), bytes.Repeat([]byte{0x80}, 16)))
		kernel("lengthSSE", 16, func(set Mem) missTest { return sse(set, constants) })
		kernel("lengthAVX2", 32, func(set Mem) missTest { return avx2(set, constants) })
		kernel("lengthAVX512", 64, func(set Mem) missTest { return avx512(set, constants) })
	})
}

func kernel(name string, width int, setUp func(set Mem) missTest) {
	TEXT(name, NOSPLIT, "func(rows *[16]byte, high byte, text []byte) int")
	Pragma("noescape")
	test := setUp(Mem{Base: Load(Param("rows"), GP64())})
	text, last := Load(Param("text").Base(), GP64()), Load(Param("text").Len(), GP64())
	n, misses := GP64(), GP64()
	XORL(n.As32(), n.As32())
	SUBQ(U8(width), last)
	JL(LabelRef("done"))

	Label("loop")
	test(Mem{Base: text, Index: n, Scale: 1}, misses)
	TESTQ(misses, misses)
	JNZ(LabelRef("found"))
	ADDQ(U8(width), n)
	CMPQ(n, last)
	JLE(LabelRef("loop"))
	JMP(LabelRef("done"))

	Label("found")
	TZCNTQ(misses, misses) // Without BMI this runs as BSF, which agrees unless misses is 0.
	ADDQ(misses, n)

	Label("done")
	if width > 16 {
		VZEROUPPER()
	}
	Store(n, ReturnIndex(0))
	RET()
}

func loadHigh() Register {
	high := GP32()
	Load(Param("high"), high)
	return high
}

func sse(set, constants Mem) missTest {
	rows, bits, nibble, high, zero := XMM(), XMM(), XMM(), XMM(), XMM()
	MOVOU(set, rows)
	MOVOU(constants.Offset(rowBits), bits)
	MOVOU(constants.Offset(topBit), nibble)
	PXOR(zero, zero)
	MOVD(loadHigh(), high)
	PSHUFB(zero, high)
	PAND(nibble, high)
	MOVOU(constants.Offset(lowNibble), nibble)
	return func(text Mem, misses GPVirtual) {
		v, row, upper, bit := XMM(), XMM(), XMM(), XMM()
		MOVOU(text, v)
		MOVO(rows, row)
		PSHUFB(v, row)
		MOVO(v, upper)
		PSRLW(U8(4), upper)
		PAND(nibble, upper)
		MOVO(bits, bit)
		PSHUFB(upper, bit)
		PAND(bit, row)
		PAND(high, v)
		POR(v, row)
		PCMPEQB(zero, row)
		PMOVMSKB(row, misses.As32())
	}
}

func avx2(set, constants Mem) missTest {
	rows, bits, nibble, high, zero := YMM(), YMM(), YMM(), YMM(), YMM()
	VBROADCASTI128(set, rows)
	VBROADCASTI128(constants.Offset(rowBits), bits)
	VBROADCASTI128(constants.Offset(topBit), nibble)
	VMOVD(loadHigh(), high.AsX())
	VPBROADCASTB(high.AsX(), high)
	VPAND(nibble, high, high)
	VBROADCASTI128(constants.Offset(lowNibble), nibble)
	VPXOR(zero, zero, zero)
	return func(text Mem, misses GPVirtual) {
		v, row, bit := YMM(), YMM(), YMM()
		VMOVDQU(text, v)
		VPSHUFB(v, rows, row)
		VPSRLW(U8(4), v, bit)
		VPAND(nibble, bit, bit)
		VPSHUFB(bit, bits, bit)
		VPAND(bit, row, row)
		VPAND(high, v, v)
		VPOR(v, row, row)
		VPCMPEQB(zero, row, row)
		VPMOVMSKB(row, misses.As32())
	}
}

func avx512(set, constants Mem) missTest {
	rows, bits, nibble, high := ZMM(), ZMM(), ZMM(), ZMM()
	VBROADCASTI32X4(set, rows)
	VBROADCASTI32X4(constants.Offset(rowBits), bits)
	VBROADCASTI32X4(constants.Offset(topBit), nibble)
	VPBROADCASTB(loadHigh(), high)
	VPANDQ(nibble, high, high)
	VBROADCASTI32X4(constants.Offset(lowNibble), nibble)
	return func(text Mem, misses GPVirtual) {
		v, row, bit, mask := ZMM(), ZMM(), ZMM(), K()
		VMOVDQU64(text, v)
		VPSHUFB(v, rows, row)
		VPSRLW(U8(4), v, bit)
		VPANDQ(nibble, bit, bit)
		VPSHUFB(bit, bits, bit)
		VPANDQ(bit, row, row)
		VPANDQ(high, v, v)
		VPORQ(v, row, row)
		VPTESTNMB(row, row, mask)
		KMOVQ(mask, misses)
	}
}
