// Command hash generates the AVX2 kernel that looks up a chunk of short texts in
// an inline table. InlineTable in internal/section/hash is its plain twin.
//
// The table is a perfect hash in the manner of PTHash (Pibiri and Trani, 2021):
// a key's hash picks a bucket, and the bucket's pilot, which the builder searched
// for, moves each key of the bucket to a slot of its own. Here the slot holds the
// key itself, as an InlineKey of 16 bytes, so one vector compare decides a look-up.
//
// A text of 2 to 15 bytes becomes its inline key without a branch on its length, and
// without a read outside it. A masked load takes its whole 4-byte words, two
// plain loads take the up to three bytes that remain, and a shuffle that the
// length selects puts them in place. For "package", with . for a zero byte:
//
//	masked load   pack .... .... ....
//	plain loads   pack .... .... a.ge   the byte at (length-2)&^3, and the last two
//	shuffle       pack pack .kag epac
//	length        pack pack 7kag epac
//
// The two halves, each XORed with a seed, are then multiplied. The product's high
// word gives the bucket, and the top of its low word, XORed with the pilot, the slot.
package main

//go:generate go run . -pkg hash -out ../../../../scan/internal/hash/kernel_amd64.s -stubs ../../../../scan/internal/hash/kernel_amd64.go

import (
	"encoding/binary"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/gen/asm/emit"
	"github.com/triepack/triepack/internal/section/hash"
)

const (
	// minMasked is the length of the shortest text that has two last bytes.
	minMasked = 2
	// sliceHeader is the size of a []byte on amd64.
	sliceHeader = 24
	vectorBytes = 16
	// pageBytes is the smallest page of x86.
	pageBytes = 4096
	// The processor's own prefetcher stops at each page of a long batch.
	prefetchAhead = pageBytes
)

// A recipe turns a text of one length into its inline key.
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

// keyLayout returns the offset in the text of each byte of its inline key, or -1. It
// reads them off the plain twin's inline key of a text whose bytes name their offsets.
func keyLayout(n int) (offsets []int) {
	const first = 0x80 // above any length
	text := make([]byte, n)
	for i := range text {
		text[i] = first + byte(i)
	}
	for _, b := range keyBytes(text) {
		offsets = append(offsets, max(int(b)-first, -1))
	}
	return offsets
}

func keyBytes(text []byte) []byte {
	_, b := hash.InlineKeysOf(text)
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, b.Head), b.Tail)
}

func recipe(n int) (r [recipeSize]byte) {
	const zeroLane = 0x80
	for i := range n &^ 3 {
		r[recipeMask+i] = 0xff
	}
	for i, offset := range keyLayout(n) {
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
	// The inline key of a text of zeros is just its length.
	copy(r[recipeLength:], keyBytes(make([]byte, n)))
	return r
}

// recipes has one for each length from 1.
func recipes() Mem {
	var table []byte
	for n := 1; n <= hash.MaxShortKey; n++ {
		r := recipe(n)
		table = append(table, r[:]...)
	}
	return emit.Constant("recipes", table)
}

// The loop needs every register that Go leaves free, and MULQ needs AX and DX,
// so they are given out by hand.
var (
	text, length              = RSI, RCX
	header, idsEnd, index     = RBX, RDI, R8 // index counts up from -len(texts) to 0
	recipeBase, missing       = R9, R10
	pilots, slotKeys, slotIDs = R11, R12, R13
	bucketMask, slotMask      = R14, R15
	found                     = RBP
	allOnes                   = X6
	key, scratch, seeds       = X0, X1, X2
	pastA, letters, caseBit   = X3, X4, X5
)

func main() {
	emit.File(func() {
		table := recipes()
		TEXT("inlineAVX2", NOSPLIT, "func(ids []int, texts [][]byte, left *uint8, mode uint8, seeds *uint64, pilots []uint16, slotKeys *uint64, slotIDs []uint16) (found, undecided int)")
		Pragma("noescape")
		Doc("inlineAVX2 sets the ids of 1 to 256 texts. It lists in left, and counts, those that it",
			"cannot decide: the empty, the long, those that start in a page's last 16 bytes, and under",
			"Unicode those beyond ASCII.")
		left := AllocLocal(8)
		setUp(table, left)
		Load(Param("mode"), AL)
		for _, mode := range []format.Case{format.ASCII, format.Unicode} {
			CMPB(AL, Imm(uint64(mode)))
			JE(LabelRef(mode.String()))
		}
		for _, mode := range []format.Case{format.Exact, format.ASCII, format.Unicode} {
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
	Load(Param("slotKeys"), slotKeys)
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

// loop is the whole kernel for one case mode, so that no text pays for the choice.
func loop(mode format.Case, left Mem) {
	start := mode.String()
	unusual, probe, next, undecided := start+"_unusual", start+"_probe", start+"_next", start+"_undecided"
	Label(start)
	MOVQ(Mem{Base: header}, text)
	MOVQ(Mem{Base: header, Disp: 8}, length)
	PREFETCHT0(Mem{Base: header, Disp: prefetchAhead})
	SUBQ(Imm(minMasked), length)
	CMPQ(length, Imm(hash.MaxShortKey-minMasked))
	JA(LabelRef(unusual))
	// AMD does not promise that an element that is masked off can't fault, so the
	// whole vector must lie in the page of the text's first byte.
	LEAL(Mem{Base: text, Disp: vectorBytes}, EAX)
	TESTL(U32(pageBytes-vectorBytes), EAX)
	JZ(LabelRef(undecided))
	loadMasked()

	Label(probe)
	if mode == format.Unicode {
		VPMOVMSKB(key, EAX)
		TESTL(EAX, EAX)
		JNZ(LabelRef(undecided))
	}
	if mode != format.Exact {
		lower()
	}
	findID()
	MOVQ(RAX, Mem{Base: idsEnd, Index: index, Scale: 8})

	Label(next)
	ADDQ(Imm(sliceHeader), header)
	INCQ(index)
	JNZ(LabelRef(start))
	JMP(LabelRef("done"))

	// Of the other lengths only 1 is decided here: that byte fills every lane.
	Label(unusual)
	CMPQ(length, I8(1-minMasked))
	JNE(LabelRef(undecided))
	VPBROADCASTB(Mem{Base: text}, key)
	arrange(Mem{Base: recipeBase})
	JMP(LabelRef(probe))

	Label(undecided)
	ADDQ(index, Load(Param("texts").Len(), RDX))
	MOVQ(left, RAX)
	MOVB(DL, Mem{Base: RAX})
	INCQ(left)
	JMP(LabelRef(next))
}

// loadMasked makes the text's inline key. The register length holds minMasked less than the text's.
func loadMasked() {
	IMUL3Q(Imm(recipeSize), length, RAX)
	r := Mem{Base: recipeBase, Index: RAX, Scale: 1, Disp: (minMasked - 1) * recipeSize}
	VMOVDQU(r.Offset(recipeMask), key)
	VPMASKMOVD(Mem{Base: text}, key, key)
	atLength := Mem{Base: text, Index: length, Scale: 1}
	VPINSRW(Imm(lastTwoLane/2), atLength, key, key)
	// Where three bytes remain this is the first of them, and it is always in the text.
	ANDQ(I8(^3), length)
	VPINSRB(Imm(oddByteLane), atLength, key, key)
	arrange(r)
}

func arrange(recipe Mem) {
	VPSHUFB(recipe.Offset(recipeShuffle), key, key)
	VPOR(recipe.Offset(recipeLength), key, key)
}

// lower folds A-Z. The length in the inline key is below 'A', and stays.
func lower() {
	VPADDB(pastA, key, scratch)
	VPCMPGTB(scratch, letters, scratch)
	VPAND(caseBit, scratch, scratch)
	VPOR(scratch, key, key)
}

// findID leaves the key's id, or -1, in RAX, and counts a hit.
func findID() {
	VPXOR(seeds, key, scratch)
	VMOVQ(scratch, RAX)
	VPEXTRQ(Imm(1), scratch, RDX)
	MULQ(RDX)
	ANDQ(bucketMask, RDX)
	SHRQ(Imm(hash.InlineOffsetShift), RAX)
	XORW(Mem{Base: pilots, Index: RDX, Scale: 2}, AX)
	ANDQ(slotMask, RAX)
	ADDQ(RAX, RAX) // An index can be scaled by 8 at most, and an inline key has 16 bytes.
	VPCMPEQD(Mem{Base: slotKeys, Index: RAX, Scale: 8}, key, key)
	MOVWQZX(Mem{Base: slotIDs, Index: RAX, Scale: 1}, RAX)
	VPTEST(allOnes, key) // sets the carry if every lane is equal
	CMOVQCC(missing, RAX)
	ADCQ(Imm(0), found)
}
