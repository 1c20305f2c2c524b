package search

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

func isASCII(text []byte) bool {
	load := binary.LittleEndian.Uint64
	for ; len(text) >= 32; text = text[32:] {
		if (load(text)|load(text[8:])|load(text[16:])|load(text[24:]))&highBits != 0 {
			return false
		}
	}
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= load(text)
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return all&highBits == 0
}

// foldCapitals folds the window's characters beyond ASCII; the filter sees through
// the case of the others. Where it cannot, it marks the positions concerned.
func (c *chunk) foldCapitals(p *section.Pack, window []byte, marks []uint64) {
	capitals := c.hits[:len(marks)+search.FilterReach/64]
	clear(capitals)
	markNibbles(p.Kernel, &p.Filter.Capitals, window, capitals)
	for _, pos := range c.passed[:listBits(p.Kernel, capitals, &c.passed)] {
		if !foldInPlace(&p.Fold, window[pos:]) {
			markBefore(marks, int(pos))
		}
	}
}

// foldInPlace folds the character that starts text, and reports whether it
// could: a few characters fold to another length.
func foldInPlace(fold *keys.Fold, text []byte) bool {
	r, size := utf8.DecodeRune(text)
	folded := fold.Rune(r)
	if folded == r {
		return true
	}
	if utf8.RuneLen(folded) != size {
		return false
	}
	utf8.EncodeRune(text, folded)
	return true
}

// markBefore marks every position from which the filter can see pos.
func markBefore(marks []uint64, pos int) {
	for word := max(pos-search.FilterReach+1, 0) / 64; word <= pos/64 && word < len(marks); word++ {
		marks[word] = ^uint64(0)
	}
}

// foldsAway reports whether folding changes the character that holds text[at].
func foldsAway(fold *keys.Fold, text []byte, at int) bool {
	for first := max(at-utf8.UTFMax+1, 0); at > first && !utf8.RuneStart(text[at]); {
		at--
	}
	r, _ := utf8.DecodeRune(text[at:])
	return fold.Rune(r) != r
}
