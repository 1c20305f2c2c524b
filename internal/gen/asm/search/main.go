// Command search generates the amd64 kernels of scan/internal/search. Each has
// a portable twin there, which says what it computes.
//
// The prefilter's kernels turn each block of 64 bytes into a word with a bit for each
// position where a key may start. markNibbles is Teddy, from Hyperscan. With she in
// bucket 0 and his in bucket 1, the first probe's tables hold
//
//	low nibble   3 (s): 01   8 (h): 10
//	high nibble  7 (s): 01   6 (h): 10
//
// so two byte shuffles and an AND turn "ushers" into 00 01 10 00 00 01. The next
// probe does the same a byte further on, and the AND of both leaves only the s of she.
// Lists too long for eight buckets go through hashed grams, and then a Bloom filter.
//
// The automaton's kernels step Aho-Corasick tables in several lanes, so that loads
// overlap. They use no vectors, but Go's compiler would spill their registers, check
// their bounds and branch on the text. A last pass turns their states into hops.
package main

//go:generate go run . -pkg search -out ../../../../scan/internal/search/filter_amd64.s -stubs ../../../../scan/internal/search/filter_amd64.go

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

func main() {
	emit.File(func() {
		for _, set := range []vectors{sse{}, avx2{}, avx512{}} {
			markNibbles(set)
			pairGrams(set)
		}
		lookUpGramsSSE()
		lookUpGramsAVX2()
		lookUpNarrowAVX2()
		listBitsSSE()
		probeShort()
		probeLong()
		filterShort()
		runTable()
		stepLanes()
		resolveHopsSSE()
		resolveHopsAVX2()
		dropInsideCharacters()
	})
}

func function(name, signature string) {
	TEXT(name, 0, signature)
	Pragma("noescape")
}

func argument(name string) Register { return Load(Param(name), GP64()) }

func pointer(name string) Mem { return Mem{Base: argument(name)} }

// eachWord runs body for each word of a slice that is not empty, and moves the
// input on by step bytes each time.
func eachWord(label, slice string, input Mem, step int, body func(word Mem)) {
	word := Mem{Base: Load(Param(slice).Base(), GP64())}
	left := Load(Param(slice).Len(), GP64())
	Label(label)
	body(word)
	ADDQ(Imm(uint64(step)), input.Base)
	ADDQ(Imm(8), word.Base)
	DECQ(left)
	JNZ(LabelRef(label))
}

// eachVector fills a word with the masks of the vectors that make up 64 bytes.
func eachVector(set vectors, mask func(at int) Register) Register {
	word := mask(0)
	for at := set.size(); at < 64; at += set.size() {
		next := mask(at)
		SHLQ(Imm(uint64(at)), next)
		ORQ(next, word)
	}
	return word
}
