package search

import "slices"

const (
	// ShortWindow is how many bytes the kernel for short texts loads at a time, and so
	// the fewest that it takes.
	ShortWindow = 16
	// MaxShortGrams is how many grams a short text may have, for a bit each in one word.
	MaxShortGrams = 64
)

// Short is the nibbles and the grams again, as the kernel for short texts reads them.
// Such a call lasts a few nanoseconds, so it can't afford to work anything out.
type Short struct {
	// Low and High are each probe's entries by nibble. Align is the byte shuffle that
	// moves a probe's answers back to their starts, and PastEnd has its answers for the
	// zeros after a text.
	Low, High, Align, PastEnd [Probes][ShortWindow]uint8
	// Advance is how many starts of a window have all their probes inside it. It is 0
	// if there are no nibbles.
	Advance int

	// Entries is nil if there are no grams. Mask has the bits of a gram's bytes.
	Entries                      *byte
	Mask                         HashMask
	Factor, Unpaired             uint64
	Shift, Width, Stride, Length int
}

// NewShort takes tables of any shape, since it runs before they are checked. Its
// Length is the most bytes that one call takes, or 0 without a prefilter.
func NewShort(n *Nibbles, g *Grams) (s Short) {
	if n.Refusals != nil {
		s.Advance, s.Length = ShortWindow-int(slices.Max(n.Offsets)), MaxShortGrams*MaxGramStride
		for probe, offset := range n.Offsets {
			copy(s.Low[probe][:], n.Buckets[probe*ProbeBytes:])
			copy(s.High[probe][:], n.Buckets[probe*ProbeBytes+ShortWindow:])
			for start := range uint8(ShortWindow) {
				if s.Align[probe][start] = start + offset; start+offset >= ShortWindow {
					// A shuffle gives 0 for an index with its high bit set.
					s.Align[probe][start], s.PastEnd[probe][start] = 0x80, n.Allowed(probe, 0)
				}
			}
		}
	}
	if g.Present() {
		s.Entries, s.Mask, s.Factor, s.Unpaired = &g.Entries[0], (^HashMask(0)).First(int(g.Width)), g.Factor, uint64(g.Unpaired)
		s.Shift, s.Width, s.Stride, s.Length = g.Shift(), int(g.Width), int(g.Stride), MaxShortGrams*int(g.Stride)
	}
	return s
}
