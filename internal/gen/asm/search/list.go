package main

import (
	"math/bits"
	"sync"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

// fewBits is how many bits of a word are listed without a look at how many it has.
const fewBits = 3

// listBitsSSE writes more entries than a word has bits, and then counts only those.
func listBitsSSE() {
	places := bitPlaces()
	function("listBitsSSE", "func(hits []uint64, list *uint16) int")
	hits, left := Mem{Base: Load(Param("hits").Base(), GP64())}, Load(Param("hits").Len(), GP64())
	table, base, count := GP64(), GP64(), GP64()
	list := pointer("list").Idx(count, 2)
	eight := constant32(sse{}, 8<<16|8)
	LEAQ(places, table)
	XORQ(base, base)
	XORQ(count, count)

	Label("word")
	word, set := GP64(), GP64()
	MOVQ(hits, word)
	POPCNTQ(word, set)
	CMPQ(set, Imm(fewBits))
	JA(LabelRef("many"))
	listFew(word, base, list)
	ADDQ(set, count)
	Label("next")
	ADDQ(Imm(64), base)
	ADDQ(Imm(8), hits.Base)
	DECQ(left)
	JNZ(LabelRef("word"))
	Store(count, ReturnIndex(0))
	RET()

	Label("many")
	IMUL3Q(U32(0x10001), base, word)
	bases := sse{}.repeat32(word)
	for i := range 8 {
		entries := XMM()
		MOVBLZX(hits.Offset(i), word.As32())
		PMOVZXBW(Mem{Base: table, Index: word, Scale: 8}, entries)
		PADDW(bases, entries)
		MOVOU(entries, list)
		PADDW(eight, bases)
		POPCNTL(word.As32(), word.As32())
		ADDQ(word, count)
	}
	JMP(LabelRef("next"))
}

// listFew uses TZCNT, which older processors run as BSF. The two differ only for
// a word without bits, whose entry does not count.
func listFew(word, base Register, list Mem) {
	for i := range fewBits {
		place := GP64()
		if i > 0 {
			LEAQ(Mem{Base: word, Disp: -1}, place)
			ANDQ(place, word)
		}
		TZCNTQ(word, place)
		ADDQ(base, place)
		MOVW(place.As16(), list.Offset(2*i))
	}
}

// bitPlaces lists the set bits of each byte.
var bitPlaces = sync.OnceValue(func() Mem {
	places := make([]byte, 8*256)
	for b := range 256 {
		for n, rest := 0, uint(b); rest != 0; n, rest = n+1, rest&(rest-1) {
			places[8*b+n] = byte(bits.TrailingZeros(rest))
		}
	}
	return emit.Constant("bitPlaces", places)
})
