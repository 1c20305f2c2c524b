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

// These tests give each kernel only the room that its Go caller proves.

func TestTranslateBetweenGuardPages(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var loose keys.Loose
	for b := range loose.Bytes {
		loose.Bytes[b] = byte(b)
	}
	for i := range loose.Changes {
		loose.Changes[i] = random.Uint64()
	}
	for blocks := 1; blocks <= 4; blocks++ {
		for _, alphabet := range []string{"", "aZ "} {
			text := guard.Copy(t, randomBytes(random, blocks*blockSize+1, alphabet))
			wantWindow, wantMarks := make([]byte, blocks*blockSize), make([]uint64, blocks)
			translate(cpu.Portable, &loose, text, wantWindow, wantMarks)
			for _, kernel := range cpu.Available() {
				window, marks := guard.Copy(t, make([]byte, blocks*blockSize)), guard.Copy(t, make([]uint64, blocks))
				translate(kernel, &loose, text, window, marks)
				if !bytes.Equal(window, wantWindow) || !slices.Equal(marks, wantMarks) {
					t.Fatalf("%v on %q: got %q and %x, want %q and %x", kernel, text, window, marks, wantWindow, wantMarks)
				}
			}
		}
	}
}

func TestCompactBetweenGuardPages(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, size := range []int{1, 31, 63, 64, 65, 127, 128, 256} {
		for _, alphabet := range []string{"a", "a \xff", "\xff"} {
			blocks := (size + blockSize - 1) / blockSize
			r := run{window: guard.Copy(t, randomBytes(random, blocks*blockSize, alphabet)), size: size, squeeze: -random.Uint64N(2)}
			compactWith := func(kernel cpu.Kernel) ([]byte, []span) {
				return compact(kernel, &r, guard.Copy(t, make([]byte, blocks*blockSize))[:0], guard.Copy(t, make([]span, blocks))[:0])
			}
			wantFolded, wantSpans := compactWith(cpu.Portable)
			for _, kernel := range cpu.Available() {
				if folded, spans := compactWith(kernel); !bytes.Equal(folded, wantFolded) || !slices.Equal(spans, wantSpans) {
					t.Fatalf("%v on %+v: got %q and %x, want %q and %x", kernel, r, folded, spans, wantFolded, wantSpans)
				}
			}
		}
	}
}
