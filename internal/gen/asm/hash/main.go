// Command lookup generates the kernel that probes a block table for a batch of
// texts. internal/tables/hash_block.go is its plain twin.
//
// A text of 2 to 15 bytes becomes its block without a branch and without a read
// outside it. A masked load takes its whole 4-byte words, two plain loads take
// the up to three bytes that remain, and a shuffle that the length selects puts
// them in place.
package main

//go:generate go run . -pkg hash -out ../../../../scan/internal/hash/kernel_amd64.s -stubs ../../../../scan/internal/hash/kernel_amd64.go

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

// These mirror package tables.
const (
	maxShortKey = 15
	offsetShift = 48
)

const (
	minMasked   = 2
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

// The lanes that the plain loads fill.
const (
	oddByteLane = 12
	lastTwoLane = 14
)

// blockLayout returns the offset in the text of each byte of its block, or -1.
func blockLayout(n int) []int {
	if n < 4 {
		return slices.Concat([]int{0, n / 2, n - 1}, slices.Repeat([]int{-1}, 13))
	}
	word := func(at int) []int { return []int{at, at + 1, at + 2, at + 3} }
	return slices.Concat(word(0), word(n/8*4), []int{-1}, word(n-4), word((n - 4) & 8)[:3])
}

func recipe(n int) (r [recipeSize]byte) {
	const zeroLane = 0x80
	for i := range n &^ 3 {
		r[recipeMask+i] = 0xff
	}
	for i, offset := range blockLayout(n) {
		lane := oddByteLane
		switch {
		case offset < 0:
			lane = zeroLane
		case offset >= n-2:
			lane = lastTwoLane + offset - (n - 2)
		case offset < n&^3:
			lane = offset
		}
		r[recipeShuffle+i] = byte(lane)
	}
	r[recipeLength+8] = byte(n)
	return r
}

// recipes has one for each length from 1.
func recipes() Mem {
	var table []byte
	for n := 1; n <= maxShortKey; n++ {
		r := recipe(n)
		table = append(table, r[:]...)
	}
	return emit.Constant("recipes", table)
}

// The loop needs every register that Go leaves free, and MULQ needs AX and DX,
// so they are given out by hand.
var (
	text, length            = RSI, RCX
	header, idsEnd, index   = RBX, RDI, R8 // index counts up from -len(texts) to 0
	recipeBase, missing     = R9, R10
	pilots, blocks, slotIDs = R11, R12, R13
	bucketMask, slotMask    = R14, R15
	found                   = RBP
	allOnes                 = X6
	block, scratch, seeds   = X0, X1, X2
	pastA, letters, caseBit = X3, X4, X5
)

func main() {
	emit.File(func() {
		table := recipes()
		TEXT("blocksAVX2", NOSPLIT, "func(ids []int, texts [][]byte, left *uint8, mode uint8, seeds *uint64, pilots []uint16, blocks *uint64, slotIDs []uint16) (found, undecided int)")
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
		Store(RAX, Return("undecided"))
		Store(found, Return("found"))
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
	XORQ(found, found)
	VPCMPEQD(allOnes, allOnes, allOnes)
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
	SUBQ(Imm(minMasked), length)
	CMPQ(length, Imm(maxShortKey-minMasked))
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
	CMPQ(length, I8(1-minMasked))
	JNE(LabelRef(undecided))
	VPBROADCASTB(Mem{Base: text}, block)
	arrange(Mem{Base: recipeBase})
	JMP(LabelRef(probe))

	Label(undecided)
	ADDQ(index, Load(Param("texts").Len(), RDX))
	MOVQ(left, RAX)
	MOVB(DL, Mem{Base: RAX})
	INCQ(left)
	JMP(LabelRef(next))
}

// loadMasked takes the length less minMasked.
func loadMasked() {
	IMUL3Q(Imm(recipeSize), length, RAX)
	r := Mem{Base: recipeBase, Index: RAX, Scale: 1, Disp: (minMasked - 1) * recipeSize}
	VMOVDQU(r.Offset(recipeMask), block)
	VPMASKMOVD(Mem{Base: text}, block, block)
	atLength := Mem{Base: text, Index: length, Scale: 1}
	VPINSRW(Imm(lastTwoLane/2), atLength, block, block)
	// Where three bytes remain this is the first of them, and it is always in the text.
	ANDQ(I8(^3), length)
	VPINSRB(Imm(oddByteLane), atLength, block, block)
	arrange(r)
}

func arrange(recipe Mem) {
	VPSHUFB(recipe.Offset(recipeShuffle), block, block)
	VPOR(recipe.Offset(recipeLength), block, block)
}

func lower() {
	VPADDB(pastA, block, scratch)
	VPCMPGTB(scratch, letters, scratch)
	VPAND(caseBit, scratch, scratch)
	VPOR(scratch, block, block)
}

// findID leaves the block's id, or -1, in RAX, and counts a hit.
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
	VPCMPEQD(Mem{Base: blocks, Index: RAX, Scale: 8}, block, block)
	MOVWQZX(Mem{Base: slotIDs, Index: RAX, Scale: 1}, RAX)
	VPTEST(allOnes, block) // sets the carry if every lane is equal
	CMOVQCC(missing, RAX)
	ADCQ(Imm(0), found)
}
