package keys

// Range is the code points from Low to High, both included.
type Range struct{ Low, High uint32 }

// Ranges is a class of characters, as ascending ranges that do not overlap.
type Ranges []Range

// Contains reports whether r is in the class.
func (c Ranges) Contains(r rune) bool {
	for len(c) > 0 {
		middle := len(c) / 2
		switch {
		case uint32(r) < c[middle].Low:
			c = c[:middle]
		case uint32(r) > c[middle].High:
			c = c[middle+1:]
		default:
			return true
		}
	}
	return false
}

// setBits sets the bit of each member that the bitmap has room for. It visits each
// character at most once, even if the ranges are malformed.
func (c Ranges) setBits(bitmap []uint64) {
	var r uint32
	for _, span := range c {
		end := min(span.High, uint32(64*len(bitmap)-1)) + 1
		for r = max(r, span.Low); r < end; {
			count := min(end-r, 64-r%64)
			bitmap[r/64] |= ^uint64(0) >> (64 - count) << (r % 64)
			r += count
		}
	}
}

// lowSet is a set of the characters that take one or two bytes.
type lowSet [lowRunes / 64]uint64

const lowRunes = 0x800

func (s *lowSet) has(r rune) bool { return s[uint32(r)/64%uint32(len(s))]>>(uint32(r)%64)&1 != 0 }

// planeSet is a set of the characters of the Basic Multilingual Plane.
type planeSet [planeRunes / 64]uint64

const planeRunes = 0x10000

func (s *planeSet) has(r rune) bool { return s[uint32(r)/64%uint32(len(s))]>>(uint32(r)%64)&1 != 0 }
