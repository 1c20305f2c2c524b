package runs_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/triepack/triepack/internal/lexer/runs"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
)

func TestEveryByteEndsOrContinuesARunAtEveryPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	region := guard.New(t, 256)
	for length := range 200 {
		set := lexer.RunSet{High: byte(-(length & 1))}
		for i := range set.Nibbles {
			set.Nibbles[i] = byte(random.Uint32())
		}
		set.Nibbles['a'&15] |= 1 << ('a' >> 4)
		for b := range 256 {
			text, want := bytes.Repeat([]byte{'a'}, length), length
			if place := random.IntN(length + 1); place < length {
				if text[place] = byte(b); !set.Has(byte(b)) {
					want = place
				}
			}
			for _, kernel := range cpu.Available() {
				atStart := runs.Length(kernel, &set, region.AtStart(text))
				atEnd := runs.Length(kernel, &set, region.AtEnd(text))
				if atStart != want || atEnd != want {
					t.Fatalf("%v: run in %q is %d and %d, want %d", kernel, text, atStart, atEnd, want)
				}
			}
		}
	}
}

func TestRunsLongerThanOneCall(t *testing.T) {
	set := lexer.RunSet{High: 0xff}
	for _, want := range []int{64<<10 - 1, 64 << 10, 64<<10 + 1, 128 << 10} {
		text := append(bytes.Repeat([]byte{0xff}, want), make([]byte, 100)...)
		for _, kernel := range cpu.Available() {
			if got := runs.Length(kernel, &set, text); got != want {
				t.Errorf("%v: got %d, want %d", kernel, got, want)
			}
		}
	}
}
