package search

import (
	"bytes"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// The shape of a Nibbles table.
const (
	// Probes is the number of bytes that are tested at each position.
	Probes = 4
	// ProbeSpan is the number of bytes among which they are chosen.
	ProbeSpan = 8
	// ProbeBytes is the size of one probe's entries.
	ProbeBytes = 32
)

// Nibbles is the filter for a few keys, small enough for vector registers. The
// keys share eight buckets, and a position passes if its probed bytes all allow
// one bucket.
type Nibbles struct {
	Offsets []uint8
	// Buckets holds, for each probe, the buckets that each low nibble allows
	// and then those that each high nibble allows.
	Buckets []uint8

	// Refusals is derived for kernels without a byte shuffle. Byte 7-k of entry b
	// holds the buckets that b rules out when it stands at offset k.
	Refusals *[256]uint64
	// PastEnd is derived too. Byte 7-k holds the buckets that zeros after a text rule
	// out, for the start k bytes before its last byte.
	PastEnd uint64
}

// Present reports whether the filter has this part.
func (n *Nibbles) Present() bool { return len(n.Offsets) > 0 }

// Allowed returns the buckets that b allows at a probe.
func (n *Nibbles) Allowed(probe int, b byte) uint8 {
	entries := n.Buckets[probe*ProbeBytes:]
	return entries[b&15] & entries[16+b>>4]
}

// NewNibbles takes tables of any shape, since it runs before they are checked.
func NewNibbles(offsets, buckets []uint8) Nibbles {
	n := Nibbles{Offsets: offsets, Buckets: buckets}
	if len(offsets) != Probes || len(buckets) != Probes*ProbeBytes {
		return n
	}
	var byNibble [ProbeBytes]uint64
	for i, allowed := range buckets {
		byNibble[i%ProbeBytes] |= uint64(^allowed) << (8 * uint(ProbeSpan-1-offsets[i/ProbeBytes]))
	}
	n.Refusals = new([256]uint64)
	for b := range n.Refusals {
		n.Refusals[b] = byNibble[b&15] | byNibble[16+b>>4]
	}
	for zeros := 1; zeros < ProbeSpan; zeros++ {
		n.PastEnd |= n.Refusals[0] << (8 * zeros)
	}
	return n
}

func readNibbles(t flat.Table) Nibbles {
	return NewNibbles(flat.Vector[uint8](t, 0, "offsets"), flat.Vector[uint8](t, 1, "buckets"))
}

// joinedPairs gives each high nibble of the first character a bucket.
func joinedPairs(w *keys.Words) Nibbles {
	buckets := bytes.Repeat([]byte{0xff}, Probes*ProbeBytes)
	first, second := buckets[:ProbeBytes], buckets[ProbeBytes:2*ProbeBytes]
	clear(first)
	clear(second[16+utf8.RuneSelf>>4:])
	for r := range rune(utf8.RuneSelf) {
		if w.Joins(r) {
			first[r&15] |= 1 << (r >> 4)
			first[16+r>>4] = 1 << (r >> 4)
		}
		if w.IsSolo(r) {
			second[16+r>>4] = 0
		}
	}
	return NewNibbles([]uint8{0, 1, 2, 3}, buckets)
}

// InsideWords has, for each ASCII character, bit 0 if it can go on with a word and
// bit 1 if a word can go on after it.
type InsideWords [256]uint8

// Joins reports whether an ASCII character just outside a match, on either side, makes
// one word with the match's own ASCII character at that edge.
func (w *InsideWords) Joins(outside, edge byte) bool { return w[outside]>>1&w[edge] != 0 }

func insideWords(w *keys.Words) (inside InsideWords) {
	for r := range rune(utf8.RuneSelf) {
		if !w.IsSolo(r) {
			inside[r] = 1
		}
		if w.Joins(r) {
			inside[r] |= 2
		}
	}
	return inside
}
