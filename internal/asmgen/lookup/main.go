// Command lookup generates the kernel that probes a block table for a batch of
// texts. internal/tables/hash_block.go is its plain twin.
//
// A text of 4 to 15 bytes becomes its block without a branch and without a read
// outside it: a masked load takes its whole 4-byte words, a plain load takes its
// last four bytes, and a shuffle that the length selects puts them in place.
package main

//go:generate go run . -pkg lookup -out ../../../scan/internal/lookup/kernel_amd64.s -stubs ../../../scan/internal/lookup/kernel_amd64.go

import (
	"encoding/binary"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/asmgen/emit"
)

// These mirror package tables.
const (
	minMasked   = 4
	maxBlockKey = 15
	offsetShift = 48
)

const (
	sliceHeader = 24
	// The processor's own prefetcher stops at each page of a long batch.
	prefetchAhead = 4096
)

// The case modes, in the order of format.Case.
var modes = []string{"exact", "ascii", "unicode"}

// A recipe turns a text of one length into its block.
const (
	recipeMask    = 0
	recipeShuffle = 16
	recipeLength  = 32
	recipeSize    = 48
)

func recipe(n int) (r [recipeSize]byte) {
	const lastWord, zero = 12, 0x80
	for i := range n &^ 3 {
		r[recipeMask+i] = 0xff
	}
	var shuffle []byte
	for word, start := range []int{0, n / 8 * 4, n - 4, (n - 4) & 8} {
		for i := range 4 {
			from := start + i
			if from >= n-4 {
				from += lastWord - (n - 4)
			}
			shuffle = append(shuffle, byte(from))
		}
		if word == 1 {
			r[recipeLength+len(shuffle)] = byte(n)
			shuffle = append(shuffle, zero)
		}
	}
	copy(r[recipeShuffle:recipeLength], shuffle)
	return r
}

func recipes() Mem {
	table := GLOBL("recipes", RODATA|NOPTR)
	for n := minMasked; n <= maxBlockKey; n++ {
		r := recipe(n)
		for at := 0; at < recipeSize; at += 8 {
			DATA((n-minMasked)*recipeSize+at, U64(binary.LittleEndian.Uint64(r[at:])))
		}
	}
	return table
}

// The loop needs every register that Go leaves free, and MULQ needs AX and DX,
// so they are given out by hand.
var (
	text, length            = RSI, RCX
	header, idsEnd, index   = RBX, RDI, R8 // index counts up from -len(texts) to 0
	recipeBase, missing     = R9, R10
	pilots, blocks, slotIDs = R11, R12, R13
	bucketMask, slotMask    = R14, R15
	block, scratch, seeds   = X0, X1, X2
	pastA, letters, caseBit = X3, X4, X5
)

func main() {
	emit.File(func() {
		table := recipes()
		TEXT("blocksAVX2", NOSPLIT, "func(ids []int, texts [][]byte, left *uint8, mode uint8, seeds *uint64, pilots []uint16, blocks *uint64, slotIDs []uint16) int")
		Pragma("noescape")
		Doc("blocksAVX2 sets the ids of 1 to 256 texts. It lists in left, and counts, those that it",
			"cannot decide: the empty, the long, and under Unicode those beyond ASCII.")
		left := AllocLocal(8)
		setUp(table, left)
		Load(Param("mode"), AL)
		CMPB(AL, Imm(1))
		JE(LabelRef(modes[1]))
		JA(LabelRef(modes[2]))
		for _, mode := range modes {
			loop(mode, left)
		}
		Label("done")
		MOVQ(left, RAX)
		SUBQ(Load(Param("left"), RDX), RAX)
		Store(RAX, ReturnIndex(0))
		VZEROUPPER()
		RET()
	})
}

func setUp(table, left Mem) {
	Load(Param("texts").Base(), header)
	Load(Param("texts").Len(), index)
	Load(Param("ids").Base(), idsEnd)
	LEAQ(Mem{Base: idsEnd, Index: index, Scale: 8}, idsEnd)
	NEGQ(index)
	MOVQ(Load(Param("left"), RAX), left)
	LEAQ(table, recipeBase)
	MOVQ(I32(-1), missing)
	Load(Param("pilots").Base(), pilots)
	DECQ(Load(Param("pilots").Len(), bucketMask))
	Load(Param("blocks"), blocks)
	Load(Param("slotIDs").Base(), slotIDs)
	DECQ(Load(Param("slotIDs").Len(), slotMask))
	VMOVDQU(Mem{Base: Load(Param("seeds"), RAX)}, seeds)
	// Adding pastA moves A-Z to the lowest 26 signed bytes.
	broadcast(0x80-'A', pastA)
	broadcast(0x80+26, letters)
	broadcast('a'-'A', caseBit)
}

func broadcast(b uint32, to Register) {
	MOVL(U32(b), EAX)
	VMOVD(EAX, to)
	VPBROADCASTB(to, to)
}

func loop(mode string, left Mem) {
	unusual, probe, next, undecided := mode+"_unusual", mode+"_probe", mode+"_next", mode+"_undecided"
	Label(mode)
	MOVQ(Mem{Base: header}, text)
	MOVQ(Mem{Base: header, Disp: 8}, length)
	PREFETCHT0(Mem{Base: header, Disp: prefetchAhead})
	LEAQ(Mem{Base: length, Disp: -minMasked}, RAX)
	CMPQ(RAX, Imm(maxBlockKey-minMasked))
	JA(LabelRef(unusual))
	loadMasked()

	Label(probe)
	if mode == "unicode" {
		VPMOVMSKB(block, EAX)
		TESTL(EAX, EAX)
		JNZ(LabelRef(undecided))
	}
	if mode != "exact" {
		lower()
	}
	findID()
	MOVQ(RAX, Mem{Base: idsEnd, Index: index, Scale: 8})

	Label(next)
	ADDQ(Imm(sliceHeader), header)
	INCQ(index)
	JNZ(LabelRef(mode))
	JMP(LabelRef("done"))

	Label(unusual)
	LEAQ(Mem{Base: length, Disp: -1}, RAX)
	CMPQ(RAX, Imm(minMasked-1))
	JAE(LabelRef(undecided))
	loadTiny()
	JMP(LabelRef(probe))

	Label(undecided)
	ADDQ(index, Load(Param("texts").Len(), RDX))
	MOVQ(left, RAX)
	MOVB(DL, Mem{Base: RAX})
	INCQ(left)
	JMP(LabelRef(next))
}

// loadMasked takes the length less minMasked in RAX.
func loadMasked() {
	IMUL3Q(Imm(recipeSize), RAX, RAX)
	r := Mem{Base: recipeBase, Index: RAX, Scale: 1}
	VMOVDQU(r.Offset(recipeMask), block)
	VPMASKMOVD(Mem{Base: text}, block, block)
	VPINSRD(Imm(3), Mem{Base: text, Index: length, Scale: 1, Disp: -4}, block, block)
	VPSHUFB(r.Offset(recipeShuffle), block, block)
	VPOR(r.Offset(recipeLength), block, block)
}

// loadTiny takes the length less 1 in RAX.
func loadTiny() {
	VMOVD(ECX, block)
	VPSLLDQ(Imm(8), block, block)
	SHRQ(Imm(1), length)
	VPINSRB(Imm(0), Mem{Base: text}, block, block)
	VPINSRB(Imm(1), Mem{Base: text, Index: length, Scale: 1}, block, block)
	VPINSRB(Imm(2), Mem{Base: text, Index: RAX, Scale: 1}, block, block)
}

func lower() {
	VPADDB(pastA, block, scratch)
	VPCMPGTB(scratch, letters, scratch)
	VPAND(caseBit, scratch, scratch)
	VPOR(scratch, block, block)
}

// findID leaves the block's id, or -1, in RAX.
func findID() {
	VPXOR(seeds, block, scratch)
	VMOVQ(scratch, RAX)
	VPEXTRQ(Imm(1), scratch, RDX)
	MULQ(RDX)
	ANDQ(bucketMask, RDX)
	SHRQ(Imm(offsetShift), RAX)
	XORW(Mem{Base: pilots, Index: RDX, Scale: 2}, AX)
	ANDQ(slotMask, RAX)
	ADDQ(RAX, RAX)
	VPXOR(Mem{Base: blocks, Index: RAX, Scale: 8}, block, block)
	MOVWQZX(Mem{Base: slotIDs, Index: RAX, Scale: 1}, RAX)
	VPTEST(block, block)
	CMOVQNE(missing, RAX)
}
