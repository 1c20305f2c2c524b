package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/search"
)

// The look-ups load each entry by itself. Gather instructions cost twice as much
// on AMD's processors, and far more on Intel's with the Downfall microcode.

const lookUpSignature = "func(table *byte, mask, factor uint64, shift, stride int, window *byte, entries []byte)"

// eachStride writes body once for each stride.
func eachStride(body func(label string, stride int)) {
	CMPQ(argument("stride"), Imm(1))
	JNE(LabelRef("two"))
	body("stride_1", 1)
	RET()
	Label("two")
	body("stride_2", 2)
	RET()
}

// eachGroup fills the entries, 32 at a time.
func eachGroup(label string, stride int, window Mem, body func(entries Mem)) {
	entries, left := Mem{Base: Load(Param("entries").Base(), GP64())}, Load(Param("entries").Len(), GP64())
	Label(label)
	PREFETCHT0(window.Offset(fetchAhead))
	body(entries)
	ADDQ(Imm(uint64(32*stride)), window.Base)
	ADDQ(Imm(32), entries.Base)
	SUBQ(Imm(32), left)
	JA(LabelRef(label))
}

// collect stores 32 entries, whose slots it gets in turn. Its instructions leave
// the upper halves of the registers alone, and those must be clean.
func collect(table Register, entries Mem, slot func(sample int) Register) {
	halves := [2]Register{XMM(), XMM()}
	for _, half := range halves {
		PXOR(half, half)
	}
	for lane := range 16 {
		for i, half := range halves {
			PINSRB(Imm(uint64(lane)), Mem{Base: table, Index: slot(16*i + lane), Scale: 1}, half)
		}
	}
	for i, half := range halves {
		MOVOU(half, entries.Offset(16*i))
	}
}

func lookUpWith(slotAt func(gram Mem) Register) {
	table, window := argument("table"), pointer("window")
	eachStride(func(label string, stride int) {
		eachGroup(label, stride, window, func(entries Mem) {
			collect(table, entries, func(sample int) Register { return slotAt(window.Offset(sample * stride)) })
		})
	})
}

func lookUpGramsSSE() {
	function("lookUpGramsSSE", lookUpSignature)
	mask, factor := argument("mask"), argument("factor")
	Load(Param("shift"), RCX)
	lookUpWith(func(gram Mem) Register {
		slot := GP64()
		MOVQ(gram, slot)
		ANDQ(mask, slot)
		IMULQ(factor, slot)
		SHRQ(CL, slot)
		return slot
	})
}

func lookUpGramsAVX2() {
	function("lookUpGramsAVX2", lookUpSignature)
	ignored, factor, shift := argument("mask"), argument("factor"), argument("shift")
	NOTQ(ignored)
	lookUpWith(func(gram Mem) Register {
		slot := GP64()
		ANDNQ(gram, ignored, slot)
		IMULQ(factor, slot)
		SHRXQ(shift, slot, slot)
		return slot
	})
}

// lookUpNarrowAVX2 is for a stride of 2 where the hash fits 32 bits.
func lookUpNarrowAVX2() {
	function("lookUpNarrowAVX2", "func(table *byte, mask, factor uint64, shift int, window *byte, entries []byte)")
	set, table, window := avx2{}, argument("table"), pointer("window")
	mask, factor, shift := set.repeat32(argument("mask")), set.repeat32(argument("factor")), set.repeat32(argument("shift"))
	slots := AllocLocal(128)
	eachGroup("group", 2, window, func(entries Mem) {
		for i, at := range []int{0, 2, 32, 34} {
			v := YMM()
			VPAND(window.Offset(at), mask, v)
			VPMULLD(factor, v, v)
			VPSRLVD(shift, v, v)
			VMOVDQU(v, slots.Offset(32*i))
		}
		halves := [2]Register{XMM(), XMM()}
		for _, half := range halves {
			VPXOR(half, half, half)
		}
		for lane := range 16 {
			for i, half := range halves {
				slot := GP64()
				MOVL(slots.Offset(64*i+lane%2*32+lane/2*4), slot.As32())
				VPINSRB(Imm(uint64(lane)), Mem{Base: table, Index: slot, Scale: 1}, half, half)
			}
		}
		for i, half := range halves {
			VMOVDQU(half, entries.Offset(16*i))
		}
	})
	set.leave()
	RET()
}

// pairGrams widens each entry to a byte for each position that it stands for.
func pairGrams(set vectors) {
	function("pairGrams"+set.name(), "func(entries *byte, unpaired, stride int, hits []uint64)")
	entries, unpairedBytes := pointer("entries"), argument("unpaired")
	IMUL3Q(U32(0x01010101), unpairedBytes, unpairedBytes)
	unpaired := set.repeat32(unpairedBytes)
	eachStride(func(label string, stride int) {
		grams := search.Grams{Stride: uint8(stride)}
		load, valid := set.load, 0x01010101*uint32(grams.BucketsAt(0))
		if stride == 2 {
			load, valid = set.widen, 0x00010001*(uint32(grams.BucketsAt(0))<<8|uint32(grams.BucketsAt(1)))
		}
		validBuckets := constant32(set, valid)
		eachWord(label, "hits", entries, 64/stride, func(hits Mem) {
			MOVQ(eachVector(set, func(at int) Register {
				seconds := set.apply(binary(PSRLW), VPSRLW, load(entries.Offset(at/stride+1)), Imm(search.GramBuckets))
				agreed := set.and(load(entries.Offset(at/stride)), set.or(seconds, unpaired))
				if stride == 2 {
					agreed = set.or(agreed, set.apply(binary(PSLLW), VPSLLW, agreed, Imm(8)))
				}
				return set.nonZero(set.and(agreed, validBuckets))
			}), hits)
		})
		set.leave()
	})
}
