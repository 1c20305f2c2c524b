package keys

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
)

// FoldPage is the number of code points that share an entry of Fold.Pages.
const FoldPage = 64

// Fold maps every spelling of a character to one of them, mostly the lower case.
type Fold struct {
	Case   format.Case
	Pages  []uint16
	Deltas []int32
	// Bytes folds ASCII as Case says, and leaves other bytes alone.
	Bytes [256]byte
	// Loose is nil unless the pack matches loosely. Then it does all the folding and
	// Case is format.Exact, since the other engines get only folded text.
	Loose *Loose
}

// IsExact reports whether every text folds to itself.
func (f *Fold) IsExact() bool { return f.Case == format.Exact && f.Loose == nil }

// Mode returns the case that the pack was built with.
func (f *Fold) Mode() format.Case {
	if f.Loose != nil {
		return f.Loose.Case
	}
	return f.Case
}

// NewFold returns the folding for a mode. Only format.Unicode has tables.
func NewFold(mode format.Case, pages []uint16, deltas []int32) Fold {
	fold := Fold{Case: mode, Pages: pages, Deltas: deltas}
	for b := range fold.Bytes {
		fold.Bytes[b] = byte(b)
		if mode != format.Exact && 'A' <= b && b <= 'Z' {
			fold.Bytes[b] += 'a' - 'A'
		}
	}
	return fold
}

// Rune folds one code point by Case.
func (f *Fold) Rune(r rune) rune {
	if uint32(r) < utf8.RuneSelf {
		return rune(f.Bytes[byte(r)])
	}
	page := uint32(r) / FoldPage
	if page >= uint32(len(f.Pages)) {
		return r
	}
	return r + f.Deltas[uint32(f.Pages[page])*FoldPage+uint32(r)%FoldPage]
}

// Append appends the folded text to dst. Invalid bytes stay invalid.
func (f *Fold) Append(dst, text []byte) []byte {
	if f.Loose != nil {
		return f.Loose.Append(dst, text, math.MaxInt)
	}
	for len(text) > 0 {
		if text[0] >= utf8.RuneSelf && f.Case == format.Unicode {
			if r, size := utf8.DecodeRune(text); size > 1 {
				dst, text = utf8.AppendRune(dst, f.Rune(r)), text[size:]
				continue
			}
		}
		dst, text = append(dst, f.Bytes[text[0]]), text[1:]
	}
	return dst
}

// Changes yields each code point that folds to another one, with that other one.
func (f *Fold) Changes(yield func(from, to rune) bool) {
	for r := range rune(max(len(f.Pages)*FoldPage, utf8.RuneSelf)) {
		if folded := f.Rune(r); folded != r && !yield(r, folded) {
			return
		}
	}
}

// ReadFold views the folding tables.
func ReadFold(t flat.Table) Fold {
	fold := NewFold(
		flat.Scalar[format.Case](t, 0, "mode"),
		flat.Vector[uint16](t, 1, "pages"),
		flat.Vector[int32](t, 2, "deltas"),
	)
	fold.Loose = readLoose(t.Table(3, "loose"))
	return fold
}

// SameTables reports whether two foldings agree, apart from Loose.
func (f *Fold) SameTables(other *Fold) bool {
	return f.Case == other.Case && slices.Equal(f.Pages, other.Pages) && slices.Equal(f.Deltas, other.Deltas)
}
