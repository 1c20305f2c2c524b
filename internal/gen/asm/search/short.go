package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/search"
)

// shortKernel runs both first stages on a text where it lies. Its last loads overlap
// the ones before them, so nothing is read past the end.
type shortKernel struct {
	tables, text Mem
	length       Register
}

func filterShort() {
	function("filterShortAVX2", "func(tables *uint8, mask uint64, text *byte, length int) (hits uint64)")
	k, hits := shortKernel{pointer("tables"), pointer("text"), argument("length")}, GP64()
	XORL(hits.As32(), hits.As32())
	k.nibbles()
	JZ(LabelRef("grams"))
	NOTQ(hits)
	JMP(LabelRef("done"))
	Label("grams")
	k.grams(hits)
	Label("done")
	Store(hits, Return("hits"))
	RET()
}

func (k shortKernel) field(offset uintptr) Mem { return k.tables.Offset(int(offset)) }

func (k shortKernel) load(offset uintptr) Register {
	r := GP64()
	MOVQ(k.field(offset), r)
	return r
}

// nibbles clears the zero flag if a start passes. Each half of a vector is one probe.
func (k shortKernel) nibbles() {
	var s search.Short
	set, advance, at, last := avx2{}, k.load(unsafe.Offsetof(s.Advance)), GP64(), GP64()
	TESTQ(advance, advance)
	JZ(LabelRef("grams"))
	nibble, passed := constant32(set, 0x0f0f0f0f), XMM()
	VPXOR(passed, passed, passed)
	window := func(at Register, isLast bool) {
		text := set.repeat16(k.text.Idx(at, 1))
		low, high := set.and(text, nibble), set.and(into(YMM(), VPSRLW, Imm(4), text), nibble)
		var pairs [search.Probes / 2]Register
		for i := range pairs {
			table := func(offset uintptr) Mem { return k.field(offset).Offset(i * set.size()) }
			allowed := set.and(
				into(YMM(), VPSHUFB, low, set.load(table(unsafe.Offsetof(s.Low)))),
				into(YMM(), VPSHUFB, high, set.load(table(unsafe.Offsetof(s.High)))))
			pairs[i] = into(YMM(), VPSHUFB, table(unsafe.Offsetof(s.Align)), allowed)
			if isLast {
				VPOR(table(unsafe.Offsetof(s.PastEnd)), pairs[i], pairs[i])
			}
		}
		both, all := set.and(pairs[0], pairs[1]), XMM()
		VEXTRACTI128(Imm(1), both, all)
		VPAND(both.(VecVirtual).AsX(), all, all)
		VPOR(all, passed, passed)
	}
	MOVQ(k.length, last)
	XORL(at.As32(), at.As32())
	SUBQ(Imm(search.ShortWindow), last)
	JZ(LabelRef("last_window"))
	Label("window")
	window(at, false)
	ADDQ(advance, at)
	CMPQ(at, last)
	JL(LabelRef("window"))
	Label("last_window")
	window(last, true)
	VPTEST(passed, passed)
	set.leave()
}

// grams shifts a bit into hits for each gram, from the last to the first.
func (k shortKernel) grams(hits GPVirtual) {
	var s search.Short
	entries := Mem{Base: k.load(unsafe.Offsetof(s.Entries))}
	TESTQ(entries.Base, entries.Base)
	JZ(LabelRef("done"))
	ignored, shift, stride := argument("mask"), k.load(unsafe.Offsetof(s.Shift)), k.load(unsafe.Offsetof(s.Stride))
	factor, seconds := k.load(unsafe.Offsetof(s.Factor)), k.load(unsafe.Offsetof(s.Unpaired))
	ANDQ(k.field(unsafe.Offsetof(s.Mask)), ignored)
	NOTQ(ignored)
	gram := func(bytes Op) {
		entry := GP64()
		ANDNQ(bytes, ignored, entry)
		IMULQ(factor, entry)
		SHRXQ(shift, entry, entry)
		MOVBLZX(entries.Idx(entry, 1), entry.As32())
		ANDQ(entry, seconds)
		NEGQ(seconds) // This sets the carry unless it is 0.
		ADCQ(hits, hits)
		SHRQ(Imm(search.GramBuckets), entry)
		ORQ(k.field(unsafe.Offsetof(s.Unpaired)), entry)
		MOVQ(entry, seconds)
	}

	// Grams start at stride-1 and each stride after that.
	at, scratch, tailAt := GP64(), GP64(), k.length
	LEAQ(Mem{Base: k.length, Disp: 1}, at)
	SUBQ(k.field(unsafe.Offsetof(s.Width)), at)
	MOVQ(stride, scratch)
	NEGQ(scratch)
	ANDQ(scratch, at)
	DECQ(at)
	SUBQ(Imm(8), tailAt)
	CMPQ(at, tailAt)
	JLE(LabelRef("gram"))
	Label("tail_gram")
	MOVQ(at, scratch)
	SUBQ(tailAt, scratch)
	SHLQ(Imm(3), scratch)
	SHRXQ(scratch, k.text.Idx(tailAt, 1), scratch)
	gram(scratch)
	SUBQ(stride, at)
	CMPQ(at, tailAt)
	JG(LabelRef("tail_gram"))
	Label("gram")
	gram(k.text.Idx(at, 1))
	SUBQ(stride, at)
	JGE(LabelRef("gram"))
}
