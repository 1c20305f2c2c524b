package lexer

import (
	"bytes"
	"math/rand/v2"
	"testing"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
)

// wideText returns characters of each length, in runs, among broken ones.
func wideText(random *rand.Rand, length int) (text []byte) {
	for len(text) < length {
		limit := []int32{0x80, 0x800, 0x800, 0x10000, utf8.MaxRune}[random.IntN(5)]
		for range 1 + random.IntN(40) {
			text = utf8.AppendRune(text, random.Int32N(limit))
		}
		text = append(text[:len(text)-random.IntN(2)], []string{"", "\xd0", "\x82", "\xe2", "\xc0\x80"}[random.IntN(5)]...)
	}
	return text[:length]
}

func TestEveryKernelSortsAsDecodingDoesBetweenGuardPages(t *testing.T) {
	pack, random, sorted := goTables(t), rand.New(rand.NewPCG(3, 4)), new(sortedText)
	extension, region := pack.Lanes.Extension(&pack.Lexer, &pack.Vocabulary), guard.New(t, 2*chunkBytes)
	if got := extension.Runs.Lengths["я"[0]-0xc0]; got != 64 {
		t.Errorf("the run of the Cyrillic letters from U+0440 has the length %d, want 64", got)
	}
	for range 30 {
		length := 1 + random.IntN(chunkBytes)
		text := region.AtEnd(wideText(random, length+random.IntN(3*blockBytes)))
		var want []byte
		for len(want) < length {
			r, size := utf8.DecodeRune(text[len(want):])
			symbol := byte(r)
			if r >= utf8.RuneSelf {
				symbol = extension.Symbol(&pack.Lexer, r)
			}
			want = append(append(want, symbol), bytes.Repeat([]byte{lexer.Continuation}, size-1)...)
		}
		for _, kernel := range cpu.Available() {
			sorted.sort(kernel, extension, &pack.Lexer, text, length)
			for at, symbol := range want[:length] {
				marked := sorted.continuations[at/blockBytes]>>(at%blockBytes)&1 != 0
				if sorted.symbols[at] != symbol || marked != (symbol == lexer.Continuation) {
					t.Fatalf("%v: byte %d has the symbol %d and the mark %v, want %d", kernel, at, sorted.symbols[at], marked, symbol)
				}
			}
		}
	}
}
