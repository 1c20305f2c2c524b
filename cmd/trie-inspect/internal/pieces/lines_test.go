package pieces

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"
)

func TestLineStartFindsTheLastLF(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOfN(rapid.SampledFrom([]byte("a\x00\xff\x8a\x0b\x09\x8b\n")), 0, 40).Draw(t, "text")
		for end := range len(text) + 1 {
			if got, want := LineStart(text[:end]), bytes.LastIndexByte(text[:end], '\n')+1; got != want {
				t.Fatalf("%q: got %d, want %d", text[:end], got, want)
			}
		}
	})
}
