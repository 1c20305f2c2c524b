package keys

import "unicode/utf8"

// maxParts bounds the work on one cluster. It leaves room for the 30 marks of
// Unicode's stream-safe text; more of them start another cluster.
const maxParts = 32

// part is a character of a decomposed cluster.
type part struct {
	r              rune
	flags          Flags
	combiningClass uint8
}

// Cluster is a character and those that join it. They fold as one, and no match
// starts or ends among them.
//
// It is normalization as in Unicode's Annex 15, with accents dropped on the way:
// decompose, put the marks in order, compose again. So "ê" with a dot below becomes
// e, circumflex, dot; then e, dot, circumflex; and then "ệ".
type Cluster struct {
	// Start and End are its span in the original text.
	Start, End int

	first rune
	// count is 0 as long as first need not be decomposed.
	count int
	// onBase is set while accents are dropped.
	onBase bool
	parts  [maxParts]part
}

// Begin starts a cluster with the character that has this span.
func (c *Cluster) Begin(r rune, start, end int) {
	c.Start, c.End, c.first, c.count, c.onBase = start, end, r, 0, false
}

// join adds a character that Combines and ends at end, and reports whether it could.
func (c *Cluster) join(l *Loose, r rune, character Character, end int) bool {
	if c.count == 0 {
		c.decompose(l, c.first, l.Character(c.first))
	}
	leading, count := r, 1
	if character.Parts > 0 {
		parts := l.PartsText(character)
		leading, _ = utf8.DecodeRune(parts)
		count = utf8.RuneCount(parts)
	}
	if c.count+count > maxParts {
		return false
	}
	if character.Flags&Mark == 0 {
		c.compose(l)
		if _, ok := l.composite(c.parts[c.count-1].r, leading); !ok {
			return false
		}
	}
	c.decompose(l, r, character)
	c.End = end
	return true
}

// Append appends what the cluster folds to. If afterSpace is set, the folded text
// before it ends in a space.
func (c *Cluster) Append(l *Loose, dst []byte, afterSpace bool) []byte {
	if c.count == 0 {
		return l.appendAlone(dst, c.first, afterSpace)
	}
	c.compose(l)
	start := len(dst)
	for _, p := range c.parts[:c.count] {
		if dst = l.appendAlone(dst, p.r, afterSpace); len(dst) > start {
			afterSpace = dst[len(dst)-1] == ' '
		}
	}
	return dst
}

func (c *Cluster) decompose(l *Loose, r rune, character Character) {
	if character.Parts == 0 {
		c.add(r, character)
		return
	}
	for parts := l.PartsText(character); len(parts) > 0; {
		r, size := utf8.DecodeRune(parts)
		c.add(r, l.Character(r))
		parts = parts[size:]
	}
}

// add puts a part in its place, unless it is an accent to drop.
func (c *Cluster) add(r rune, character Character) {
	if c.onBase && character.Flags&Accent != 0 || c.count == maxParts {
		return
	}
	if character.Flags&Mark == 0 {
		c.onBase = character.Flags&Base != 0
	}
	at, class := c.count, character.CombiningClass
	for ; class != 0 && at > 0 && c.parts[at-1].combiningClass > class; at-- {
		c.parts[at] = c.parts[at-1]
	}
	c.parts[at] = part{r, character.Flags, class}
	c.count++
}

// compose merges each part into the last starter, which is a part of class 0, if
// the two make a character and no part between them blocks it.
func (c *Cluster) compose(l *Loose) {
	starter, kept := -1, 0
	for _, p := range c.parts[:c.count] {
		if starter >= 0 && p.flags&Composes != 0 && (starter == kept-1 || c.parts[kept-1].combiningClass < p.combiningClass) {
			if composite, ok := l.composite(c.parts[starter].r, p.r); ok {
				c.parts[starter].r = composite
				continue
			}
		}
		if p.combiningClass == 0 {
			starter = kept
		}
		c.parts[kept] = p
		kept++
	}
	c.count = kept
}

// Hangul syllables are composed by arithmetic: a leading consonant, a vowel, and
// maybe a trailing consonant.
const (
	firstLeading, leadingCount   = 0x1100, 19
	firstVowel, vowelCount       = 0x1161, 21
	firstTrailing, trailingCount = 0x11a8, 27
	firstSyllable, syllableCount = 0xac00, leadingCount * vowelCount * (trailingCount + 1)
)

// EndsHangulSyllable reports whether r is a vowel or a trailing consonant that composes.
func EndsHangulSyllable(r rune) bool {
	return uint32(r-firstVowel) < vowelCount || uint32(r-firstTrailing) < trailingCount
}

func (l *Loose) composite(first, second rune) (rune, bool) {
	switch {
	case uint32(second-firstVowel) < vowelCount:
		syllable := ((first-firstLeading)*vowelCount + second - firstVowel) * (trailingCount + 1)
		return firstSyllable + syllable, uint32(first-firstLeading) < leadingCount
	case uint32(second-firstTrailing) < trailingCount:
		syllable := uint32(first - firstSyllable)
		return first + 1 + second - firstTrailing, syllable < syllableCount && syllable%(trailingCount+1) == 0
	}
	want := uint64(first)<<32 | uint64(second)
	for rest := l.Compositions; len(rest) > 0; {
		middle := len(rest) / 2
		switch pair := uint64(rest[middle].First)<<32 | uint64(rest[middle].Second); {
		case want < pair:
			rest = rest[:middle]
		case want > pair:
			rest = rest[middle+1:]
		default:
			return rune(rest[middle].Composite), true
		}
	}
	return 0, false
}
