package loose

import (
	"math/bits"
	"unicode/utf8"
)

// span maps the folded text from its own start up to that of the next span. It is
// a cluster, or what was kept of a block. The kernels rely on its layout.
type span struct {
	folded, source int
	// kept has a bit for each byte of the block that is in the folded text.
	kept uint64
	// clusterBytes is the length of a cluster in the source, or 0 for a block.
	clusterBytes int
}

// sourceOf returns where a byte of the folded text came from.
func (s *span) sourceOf(pos int) int {
	switch {
	case s.clusterBytes > 0:
		return s.source
	case s.kept&(s.kept+1) == 0:
		return s.source + pos - s.folded
	}
	return s.source + selectBit(s.kept, pos-s.folded)
}

// selectBit returns the place of the bit of word that has n others below it.
func selectBit(word uint64, n int) (place int) {
	for width := 32; width > 0; width /= 2 {
		below := bits.OnesCount64(word >> (place & 63) & (1<<(width&63) - 1))
		// All ones if the bit is in the upper half. A branch would be a coin toss.
		upper := (below - n - 1) >> (bits.UintSize - 1)
		place, n = place+width&upper, n-below&upper
	}
	return place
}

// offsets is the map from the folded text to the source. Only matches are looked up
// in it, so it costs the other bytes a few stores for each block.
type offsets struct {
	// spans ascend, and none is empty.
	spans []span
}

// cursor is where a look-up in the map last ended. The next one is likely to be near.
type cursor struct {
	span int
	// The folded text in [from, to) has no gaps in the source, where it lies shift
	// bytes further on. Any change to the map makes this stale.
	from, to, shift int
}

func (c *cursor) forgetStretch() { c.from, c.to = 0, 0 }

// holds reports whether two bytes are in the stretch. To map an end, ask for the byte
// after it too, which shows that the last character kept its length.
func (c *cursor) holds(first, last int) bool { return c.from <= first && last < c.to }

// find returns the index of the span that holds a byte of the folded text.
func (o *offsets) find(near, pos int) int {
	spans, i, count := o.spans, 0, len(o.spans)
	if near < count && spans[near].folded <= pos {
		i, count = near, count-near
		if count > 2 && pos < spans[near+2].folded {
			count = 2
		}
	}
	for count > 1 {
		half := count / 2
		i += half & ((spans[i+half].folded - pos - 1) >> (bits.UintSize - 1))
		count -= half
	}
	return i
}

func (o *offsets) dropSpansFrom(pos int) {
	for len(o.spans) > 0 && o.spans[len(o.spans)-1].folded >= pos {
		o.spans = o.spans[:len(o.spans)-1]
	}
}

// seek moves a cursor to a byte of the folded text. It returns the byte's span, where
// that ends in the folded text, and where the byte came from.
func (f *folder) seek(c *cursor, pos int) (s *span, spanEnd, source int) {
	c.span = f.find(c.span, pos)
	s, spanEnd = &f.spans[c.span], len(f.folded)
	if c.span+1 < len(f.spans) {
		spanEnd = f.spans[c.span+1].folded
	}
	source = s.sourceOf(pos)
	if s.clusterBytes == 0 {
		unbroken := bits.TrailingZeros64(^(s.kept >> ((source - s.source) & 63)))
		c.from, c.to, c.shift = pos, min(pos+unbroken, spanEnd), source-pos
	}
	return s, spanEnd, source
}

// start returns where in the source a match at pos starts, and whether one can.
func (f *folder) start(pos int) (int, bool) {
	if c := &f.starts; c.holds(pos, pos) {
		return pos + c.shift, true
	}
	s, _, source := f.seek(&f.starts, pos)
	return source, s.clusterBytes == 0 || pos == s.folded
}

// end returns where in the source a match up to pos ends, and whether one can.
func (f *folder) end(c *cursor, source []byte, pos int) (int, bool) {
	if c.holds(pos-1, pos) {
		return pos + c.shift, true
	}
	// A short key's end would pull the cursor back from those of the long ones.
	if near := &f.starts; near.holds(pos-1, pos) {
		return pos + near.shift, true
	}
	c.span = max(c.span, f.starts.span)
	s, spanEnd, last := f.seek(c, pos-1)
	if s.clusterBytes > 0 {
		return s.source + s.clusterBytes, pos == spanEnd
	}
	// A character that shrank has only its first bytes in the map.
	_, _, end, _ := characterAt(source, last)
	return end, true
}

// sourceOf returns where in the source the text from pos on starts, folded yet or not.
func (f *folder) sourceOf(pos int) int {
	switch {
	case pos < len(f.folded):
		start, _ := f.start(pos)
		return start
	case f.gathering:
		return f.cluster.Start
	}
	return f.read
}

// characterAt returns the character that holds text[at], or that byte alone if it is invalid.
func characterAt(text []byte, at int) (r rune, start, end int, valid bool) {
	if text[at] < utf8.RuneSelf {
		return rune(text[at]), at, at + 1, true
	}
	for start = at; start > max(at-utf8.UTFMax+1, 0) && !utf8.RuneStart(text[start]); {
		start--
	}
	if r, size := utf8.DecodeRune(text[start:]); size > 1 && start+size > at {
		return r, start, start + size, true
	}
	return utf8.RuneError, at, at + 1, false
}
