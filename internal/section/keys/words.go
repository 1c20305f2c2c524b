package keys

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/position"
)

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

// lowSet is a set of the characters that take one or two bytes.
type lowSet [lowRunes / 64]uint64

const lowRunes = 0x800

func (s *lowSet) has(r rune) bool { return s[uint32(r)/64%uint32(len(s))]>>(uint32(r)%64)&1 != 0 }

// lowSet visits each character at most once, even if the ranges are malformed.
func (c Ranges) lowSet() (set lowSet) {
	var r uint32
	for _, span := range c {
		end := min(span.High, lowRunes-1) + 1
		for r = max(r, span.Low); r < end; {
			count := min(end-r, 64-r%64)
			set[r/64] |= ^uint64(0) >> (64 - count) << (r % 64)
			r += count
		}
	}
	return set
}

// Words says what a whole-word search takes for a word.
type Words struct {
	Chars Ranges
	// Solo characters have a boundary on both sides. A pack with a class of its
	// own has none.
	Solo Ranges

	// These spare the alphabets with short characters a binary search.
	lowChars, lowSolo lowSet
}

// CanStart reports whether a whole word can start at text[at].
func (w *Words) CanStart(text []byte, at int) bool {
	if at == 0 || at == position.BOMLength(text) {
		return true
	}
	if !w.Joins(lastRune(text[:at])) {
		return true
	}
	first, _ := utf8.DecodeRune(text[at:])
	return w.IsSolo(first)
}

// CanEnd reports whether a whole word can end just before text[at].
func (w *Words) CanEnd(text []byte, at int) bool {
	if at == len(text) {
		return true
	}
	after, _ := utf8.DecodeRune(text[at:])
	return !w.Joins(after) || w.EndsSolo(text[:at])
}

// EndsSolo reports whether a word ends with text, whatever follows.
func (w *Words) EndsSolo(text []byte) bool { return w.IsSolo(lastRune(text)) }

// lastRune takes a text that is not empty.
func lastRune(text []byte) rune {
	if last := text[len(text)-1]; last < utf8.RuneSelf {
		return rune(last)
	}
	last, _ := utf8.DecodeLastRune(text)
	return last
}

// Joins reports whether r makes one word with the character beside it.
func (w *Words) Joins(r rune) bool {
	if r < lowRunes {
		return w.lowChars.has(r) && !w.lowSolo.has(r)
	}
	return !w.Solo.Contains(r) && w.Chars.Contains(r)
}

// IsSolo reports whether r has a word boundary on both sides.
func (w *Words) IsSolo(r rune) bool {
	if r < lowRunes {
		return w.lowSolo.has(r)
	}
	return w.Solo.Contains(r)
}

// ReadWords views the word characters.
func ReadWords(t flat.Table) Words {
	chars, solo := Ranges(flat.Vector[Range](t, 0, "chars")), Ranges(flat.Vector[Range](t, 1, "solo"))
	return Words{Chars: chars, Solo: solo, lowChars: chars.lowSet(), lowSolo: solo.lowSet()}
}
