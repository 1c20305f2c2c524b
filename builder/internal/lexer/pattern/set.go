package pattern

import (
	"cmp"
	"slices"
	"unicode"
)

// Range is the code points from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// Set is a set of characters, as sorted ranges that neither touch nor overlap.
// It never holds a surrogate, because no text decodes to one.
type Set []Range

const firstSurrogate, lastSurrogate = 0xD800, 0xDFFF

// NewSet returns the union of the ranges.
func NewSet(ranges ...Range) Set {
	var parts []Range
	for _, r := range ranges {
		parts = append(parts, Range{r.Lo, min(r.Hi, firstSurrogate-1)}, Range{max(r.Lo, lastSurrogate+1), r.Hi})
	}
	slices.SortFunc(parts, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var set Set
	for _, r := range parts {
		switch last := len(set) - 1; {
		case r.Lo > r.Hi:
		case last >= 0 && r.Lo <= set[last].Hi+1:
			set[last].Hi = max(set[last].Hi, r.Hi)
		default:
			set = append(set, r)
		}
	}
	return set
}

// Except returns the set of all characters but the given ones.
func Except(chars ...rune) Set {
	var ranges []Range
	var next rune
	for _, c := range slices.Sorted(slices.Values(chars)) {
		ranges = append(ranges, Range{next, c - 1})
		next = c + 1
	}
	return NewSet(append(ranges, Range{next, unicode.MaxRune})...)
}

// orbit returns the characters that are equal to c under simple case folding.
func orbit(c rune) Set {
	ranges := []Range{{c, c}}
	for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
		ranges = append(ranges, Range{other, other})
	}
	return NewSet(ranges...)
}

// All yields the characters in order.
func (s Set) All(yield func(rune) bool) {
	for _, r := range s {
		for c := r.Lo; c <= r.Hi; c++ {
			if !yield(c) {
				return
			}
		}
	}
}
