package keys

import (
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/position"
)

// Words says what a whole-word search takes for a word.
type Words struct {
	Chars Ranges
	// Solo characters have a boundary on both sides. A pack with a class of its
	// own has none.
	Solo Ranges

	// These spare most characters a binary search. The plane's sets are 24 KiB, and
	// are made only once a text calls for them.
	lowChars, lowSolo lowSet
	plane             func() *planeSets
}

type planeSets struct{ chars, solo, marks planeSet }

// NewWords returns the word test of these classes.
func NewWords(chars, solo Ranges) Words {
	w := Words{Chars: chars, Solo: solo}
	chars.setBits(w.lowChars[:])
	solo.setBits(w.lowSolo[:])
	w.plane = sync.OnceValue(func() *planeSets {
		sets := new(planeSets)
		chars.setBits(sets.chars[:])
		solo.setBits(sets.solo[:])
		for _, span := range unicode.M.R16 {
			for r := uint32(span.Lo); r <= uint32(span.Hi); r += uint32(span.Stride) {
				sets.marks[r/64] |= 1 << (r % 64)
			}
		}
		return sets
	})
	return w
}

// maxJoiners is how many joiners in a row the word test looks through. The bound
// keeps its time, and what a stream must hold for it, constant.
const maxJoiners = 32

// WordContext is how many bytes on either side of a place can decide whether a
// word starts or ends there.
const WordContext = maxJoiners*len("\u2060") + utf8.UTFMax

// CanStart reports whether a whole word can start at text[at].
func (w *Words) CanStart(text []byte, at int) bool {
	if at == 0 || at == position.BOMLength(text) || !w.Joins(w.before(text, at)) {
		return true
	}
	first, _ := utf8.DecodeRune(text[at:])
	return w.IsSolo(first)
}

// CanEnd reports whether a whole word can end just before text[at], where at > 0.
func (w *Words) CanEnd(text []byte, at int) bool {
	if at == len(text) {
		return true
	}
	if text[at] < utf8.RuneSelf && text[at-1] < utf8.RuneSelf {
		return !w.Joins(rune(text[at])) || w.IsSolo(rune(text[at-1]))
	}
	next, found := w.after(text, at)
	if !found || !w.Joins(next) && !w.IsSolo(next) {
		return true
	}
	return (w.IsSolo(next) || w.IsSolo(w.before(text, at))) && !w.isMark(next)
}

// EndIsKnown reports whether no further text could change CanEnd(text, at). The
// text must not end inside a character.
func (w *Words) EndIsKnown(text []byte, at int) bool {
	if len(text)-at >= WordContext {
		return true
	}
	_, found := w.after(text, at)
	return found
}

// isDefault reports whether these are the default word characters.
func (w *Words) isDefault() bool { return len(w.Solo) > 0 }

// isJoiner reports whether the word test looks through r: a soft hyphen, a
// zero-width non-joiner or joiner, or a word joiner.
func (w *Words) isJoiner(r rune) bool {
	return (r == 0xad || r == 0x200c || r == 0x200d || r == 0x2060) && w.isDefault()
}

// isMark reports whether a word character is a combining mark. Released packs
// list no marks, so it asks Go; the pack still decides which characters exist.
func (w *Words) isMark(r rune) bool {
	if r < planeRunes {
		return w.plane().marks.has(r)
	}
	return unicode.IsMark(r)
}

// before returns the character before text[at], past any joiners.
func (w *Words) before(text []byte, at int) rune {
	if last := text[at-1]; last < utf8.RuneSelf {
		return rune(last)
	}
	for passed := 0; ; passed++ {
		r, size := utf8.DecodeLastRune(text[:at])
		if at -= size; at == 0 || passed == maxJoiners || !w.isJoiner(r) {
			return r
		}
	}
}

// after returns the character at text[at], past any joiners, unless the text ends first.
func (w *Words) after(text []byte, at int) (r rune, found bool) {
	for passed := 0; at < len(text); passed++ {
		r, size := utf8.DecodeRune(text[at:])
		if at += size; passed == maxJoiners || !w.isJoiner(r) {
			return r, true
		}
	}
	return utf8.RuneError, false
}

// Joins reports whether r makes one word with the character beside it.
func (w *Words) Joins(r rune) bool {
	if r < lowRunes {
		return w.lowChars.has(r) && !w.lowSolo.has(r)
	}
	if r < planeRunes {
		sets := w.plane()
		return sets.chars.has(r) && !sets.solo.has(r)
	}
	return !w.Solo.Contains(r) && w.Chars.Contains(r)
}

// IsSolo reports whether r has a word boundary on both sides.
func (w *Words) IsSolo(r rune) bool {
	if r < lowRunes {
		return w.lowSolo.has(r)
	}
	if r < planeRunes {
		return w.plane().solo.has(r)
	}
	return w.Solo.Contains(r)
}

// ReadWords views the word characters.
func ReadWords(t flat.Table) Words {
	return NewWords(flat.Vector[Range](t, 0, "chars"), flat.Vector[Range](t, 1, "solo"))
}
