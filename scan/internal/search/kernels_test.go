package search

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf8"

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

// sparse returns bytes in which one bit in so many is set.
func (f fixture) sparse(n, oneIn int) []byte {
	data := f.bytes(n)
	clear(data)
	for range 8 * n / oneIn {
		data[f.IntN(n)] |= 1 << f.IntN(8)
	}
	return data
}

func TestShortTextsBetweenGuardPages(t *testing.T) {
	eachKernel(t, func(f fixture) {
		var filter search.Filter
		parts, mask, room := 1+f.IntN(3), f.mask(), guard.New(f, 256)
		if parts&1 != 0 {
			offsets := []uint8{0, uint8(f.IntN(3)), uint8(f.IntN(4)), uint8(f.IntN(search.ProbeSpan))}
			filter.Nibbles = search.NewNibbles(offsets, f.sparse(search.Probes*search.ProbeBytes, 2))
		}
		g := &filter.Grams
		if parts&2 != 0 {
			g.Width, g.Stride = 1+uint8(f.IntN(search.MaxGramWidth)), 1+uint8(f.IntN(search.MaxGramStride))
			g.Unpaired, g.Factor, g.Entries = uint8(f.IntN(16)), f.Uint64(), f.sparse(2<<f.IntN(10), 4)
		}
		filter.Short = search.NewShort(&filter.Nibbles, g)
		for length := range filter.Short.Length + 1 {
			text := f.window[length:][:length]
			want := shortHits(&filter, mask, text)
			for _, place := range []func([]byte) []byte{room.AtStart, room.AtEnd} {
				if got := filterShort(f.kernel, &filter, mask, place(text)); got != want {
					f.Fatalf("%d bytes gave %#x, want %#x", length, got, want)
				}
			}
		}
	})
}

// shortHits is filterShort by the format's formulas.
func shortHits(f *search.Filter, mask search.HashMask, text []byte) (hits uint64) {
	padded, g := slices.Concat(text, make([]byte, search.ProbeSpan)), &f.Grams
	for start := range text {
		allowed := uint8(0xff)
		for probe, offset := range f.Nibbles.Offsets {
			allowed &= f.Nibbles.Allowed(probe, padded[start+int(offset)])
		}
		if f.Nibbles.Present() && allowed != 0 {
			return allHits
		}
	}
	stride, last := int(g.Stride), len(text)-int(g.Width)
	for at := stride - 1; g.Present() && at <= last; at += stride {
		seconds := g.Unpaired
		if at+stride <= last {
			seconds |= g.Entries[g.Slot(text[at+stride:], mask)] >> search.GramBuckets
		}
		if g.Entries[g.Slot(text[at:], mask)]&seconds != 0 {
			hits |= 1 << (at / stride)
		}
	}
	return hits
}

func TestHopsAtGuardPages(t *testing.T) {
	eachKernel(t, func(f fixture) {
		outputs, text := make([]search.Output, 50), f.bytes(f.IntN(101))
		for i := range 1 + f.IntN(len(outputs)-1) {
			outputs[1+i] = search.NewOutput(f.IntN(search.MaxOutputKeys), f.IntN(70))
		}
		outputs = guard.Copy(f, outputs)
		states, ends := guard.Copy(f, make([]uint32, len(text))), guard.Copy(f, make([]uint32, len(text)))
		from := f.IntN(len(text)/2 + 1)
		for i := range states {
			states[i] = uint32(f.IntN(len(outputs)))
		}
		wantStates, wantEnds := slices.Clone(states), slices.Clone(ends)
		for i, b := range text {
			if !utf8.RuneStart(b) {
				wantStates[i] = 0
			}
		}
		if dropInsideCharacters(f.kernel, text, states); !slices.Equal(states, wantStates) {
			f.Fatalf("%x left the states %v, want %v", text, states, wantStates)
		}
		resolveHops(f.kernel, outputs, states, ends, from)
		if resolveHopsPortable(outputs, wantStates, wantEnds, from); !slices.Equal(states, wantStates) || !slices.Equal(ends, wantEnds) {
			f.Fatalf("from %d: got %v and %v, want %v and %v", from, states, ends, wantStates, wantEnds)
		}
	})
}
