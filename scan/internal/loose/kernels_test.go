package loose

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
)

func randomBytes(random *rand.Rand, size int, alphabet string) []byte {
	text := make([]byte, size)
	for i := range text {
		if text[i] = byte(random.Uint32()); alphabet != "" {
			text[i] = alphabet[random.IntN(len(alphabet))]
		}
	}
	return text
}

func TestTranslateKernelsAgree(t *testing.T) {
	random, region := rand.New(rand.NewPCG(1, 1)), guard.New(t, 4096)
	for trial := range 200 {
		var loose keys.Loose
		for b := range loose.Bytes {
			if loose.Bytes[b] = byte(b); b < 0x80 {
				loose.Bytes[b] = byte(random.Uint32())
			}
		}
		for i := range loose.Changes {
			loose.Changes[i] = random.Uint64()
		}
		blocks := 1 + trial%5
		text := region.AtEnd(randomBytes(random, blocks*blockSize+1, []string{"", "aZ \x00\x7f", "abcdefghijklmnopqrstuvwxyz\x80\xd0"}[trial%3]))
		wantWindow, wantMarks := make([]byte, blocks*blockSize), make([]uint64, blocks)
		for i := range wantWindow {
			first, second := text[i], text[i+1]
			wantWindow[i] = loose.Bytes[first]
			if first >= 0xc0 && loose.Changes[first%64]>>(second%64)&1 != 0 || first < 0x80 && second>>6 == 2 {
				wantMarks[i/blockSize] |= 1 << (i % blockSize)
			}
		}
		for _, kernel := range cpu.Available() {
			window, marks := make([]byte, blocks*blockSize), make([]uint64, blocks)
			translate(kernel, &loose, text, window, marks)
			if !bytes.Equal(window, wantWindow) || !slices.Equal(marks, wantMarks) {
				t.Fatalf("%v on %q: got %q and %x, want %q and %x", kernel, text, window, marks, wantWindow, wantMarks)
			}
		}
	}
}

func TestCompactKernelsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	alphabets := []string{"", "a \xff", " \xff", "abcdefg ", string(bytes.Repeat([]byte{keys.Filler}, 90)) + " a"}
	for size := 1; size < 300; size++ {
		for _, alphabet := range alphabets {
			r := run{window: randomBytes(random, size+blockSize, alphabet), size: size, source: 1000, carry: random.Uint64N(2), squeeze: -random.Uint64N(2)}
			wantFolded, wantSpans, afterSpace := []byte("old"), []span{{}}, r.carry == 1
			for i, b := range r.window[:size] {
				if b == keys.Filler || b == ' ' && afterSpace && r.squeeze != 0 {
					continue
				}
				if block := r.source + i&^(blockSize-1); wantSpans[len(wantSpans)-1].source != block {
					wantSpans = append(wantSpans, span{folded: len(wantFolded), source: block})
				}
				wantSpans[len(wantSpans)-1].kept |= 1 << (i % blockSize)
				wantFolded, afterSpace = append(wantFolded, b), b == ' '
			}
			for _, kernel := range cpu.Available() {
				folded, spans := compact(kernel, &r, slices.Grow([]byte("old"), size+blockSize), slices.Grow([]span{{}}, size/blockSize+1))
				if !bytes.Equal(folded, wantFolded) || !slices.Equal(spans, wantSpans) {
					t.Fatalf("%v on %+v: got %q and %x, want %q and %x", kernel, r, folded, spans, wantFolded, wantSpans)
				}
			}
		}
	}
}
