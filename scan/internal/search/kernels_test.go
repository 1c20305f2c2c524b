package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
)

// These tests hold each kernel to the format's formulas, on random tables such as
// only a crafted pack has. Tables and text end at guard pages.

const testWords = 5

type fixture struct {
	*testing.T
	*rand.Rand
	kernel cpu.Kernel
	window []byte
}

func eachKernel(t *testing.T, test func(f fixture)) {
	rounds := 100
	if testing.Short() {
		rounds = 12
	}
	for _, kernel := range cpu.Available() {
		t.Run(kernel.String(), func(t *testing.T) {
			f := fixture{T: t, Rand: rand.New(rand.NewPCG(1, 2)), kernel: kernel}
			for range rounds {
				f.window = f.bytes(64*testWords + slack)
				test(f)
			}
		})
	}
}

func (f fixture) bytes(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(f.Uint32())
	}
	return guard.New(f, n).AtEnd(data)
}

func (f fixture) mask() search.HashMask { return search.HashMaskFor(format.Case(f.IntN(2))) }

func (f fixture) checkBits(got []uint64, want func(pos int) bool) {
	f.Helper()
	for pos := range 64 * len(got) {
		if set := got[pos/64]>>(pos%64)&1 != 0; set != want(pos) {
			f.Fatalf("the bit for position %d is %v", pos, set)
		}
	}
}

func TestNibbles(t *testing.T) {
	eachKernel(t, func(f fixture) {
		offsets := f.bytes(search.Probes)
		for i := range offsets {
			offsets[i] %= search.ProbeSpan
		}
		buckets := f.bytes(search.Probes * search.ProbeBytes)
		for i := range buckets {
			buckets[i] |= byte(f.Uint32())
		}
		nibbles := search.NewNibbles(offsets, buckets)
		marks := make([]uint64, testWords)
		marks[1] = 1
		markNibbles(f.kernel, &nibbles, f.window, marks)
		f.checkBits(marks, func(pos int) bool {
			allowed := uint8(0xff)
			for probe, offset := range offsets {
				allowed &= nibbles.Allowed(probe, f.window[pos+int(offset)])
			}
			return allowed != 0 || pos == 64
		})
	})
}

func TestGrams(t *testing.T) {
	c := new(chunk)
	eachKernel(t, func(f fixture) {
		g := search.Grams{
			Width:    1 + uint8(f.IntN(search.MaxGramWidth)),
			Stride:   1 + uint8(f.IntN(search.MaxGramStride)),
			Unpaired: uint8(f.IntN(16)),
			Factor:   f.Uint64() << (32 * f.IntN(2)),
			Entries:  f.bytes(2 << f.IntN(10)),
		}
		mask, stride, size := f.mask(), int(g.Stride), 64*testWords-f.IntN(2)*f.IntN(64)
		hits := c.move(0, size)
		c.testGrams(f.kernel, &g, mask, f.window, hits)
		f.checkBits(hits, func(pos int) bool {
			offset := stride - 1 - pos%stride
			first, second := g.Entries[g.Slot(f.window[pos+offset:], mask)], g.Entries[g.Slot(f.window[pos+offset+stride:], mask)]
			return pos < size && first&(second>>4|g.Unpaired)&g.BucketsAt(offset) != 0
		})
	})
}

// somePositions returns a bitmap whose words run from empty to full, and its bits.
func (f fixture) somePositions() (bitmap []uint64, list []uint16) {
	bitmap = make([]uint64, testWords)
	for w := range bitmap {
		density := []int{0, 1, 4, 30, 64}[f.IntN(5)]
		for bit := range 64 {
			if f.IntN(64) < density {
				bitmap[w] |= 1 << bit
				list = append(list, uint16(64*w+bit))
			}
		}
	}
	return bitmap, list
}

func TestListBits(t *testing.T) {
	list := new(positions)
	eachKernel(t, func(f fixture) {
		bitmap, want := f.somePositions()
		if got := list[:listBits(f.kernel, bitmap, list)]; !slices.Equal(got, want) {
			f.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestBloom(t *testing.T) {
	alive, passed := new(positions), new(positions)
	eachKernel(t, func(f fixture) {
		r := probe{length: 1 + f.IntN([]int{9, search.MaxPrefix}[f.IntN(2)]), mask: f.mask(), words: make([]uint32, 1+f.IntN(99))}
		for i := range r.words {
			r.words[i] = f.Uint32() | f.Uint32()>>1
		}
		_, list := f.somePositions()
		list = append(list, 64*testWords-1)
		var wantKept, wantEnded []uint16
		for _, pos := range list {
			hash := search.HashPrefix(f.window[pos:], r.length, r.mask)
			word := r.words[hash.Word(len(r.words))]
			if word&hash.LongerBit() != 0 {
				wantKept = append(wantKept, pos)
			}
			if word&hash.EndBits() == hash.EndBits() {
				wantEnded = append(wantEnded, pos)
			}
		}
		kept, ended := probeBloom(f.kernel, r, f.window, alive[:copy(alive[:], list)], passed[:])
		if !slices.Equal(alive[:kept], wantKept) || !slices.Equal(passed[:ended], wantEnded) {
			f.Fatalf("length %d kept %v and ended %v, want %v and %v", r.length, alive[:kept], passed[:ended], wantKept, wantEnded)
		}
	})
}
