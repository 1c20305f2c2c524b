package keys

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
)

// Two bytes that UTF-8 never has, and so no key.
const (
	// Invalid stands in folded text for an invalid byte, which could otherwise make
	// a character with its new neighbour once what lay between them is dropped.
	Invalid = 0xfe
	// Filler stands for a byte that is yet to be dropped.
	Filler = 0xff
)

// MaxFolded is the most bytes that one character folds or decomposes to.
const MaxFolded = 64

// Flags say how a character folds.
type Flags uint8

// The flags. For Mark and Composes, a character goes by its first part.
const (
	// Replaced characters become their Folded text, which may be empty.
	Replaced Flags = 1 << iota
	// Mark characters belong to the one before them.
	Mark
	// Composes is set on the second character of any Composition.
	Composes
	// Accent marks are dropped after a Base.
	Accent
	// Base letters lose their Accent marks.
	Base
)

// Character is what loose matching makes of a character. Its zero value leaves it alone.
type Character struct {
	// Text is where Folded bytes and then Parts bytes start in Loose.Text.
	Text          uint32
	Folded, Parts uint8
	Flags         Flags
	// CombiningClass orders the marks on one letter.
	CombiningClass uint8
}

// IsDropped reports whether matching passes over the character.
func (c Character) IsDropped() bool { return c.Flags&Replaced != 0 && c.Folded == 0 }

// Combines reports whether the character may join the one before it.
func (c Character) Combines() bool { return c.Flags&(Mark|Composes) != 0 }

// Composition is two characters that make a third.
type Composition struct{ First, Second, Composite uint32 }

// Loose is the tables of loose matching. A character that stands alone is replaced
// by one look-up. One with marks after it is a [Cluster].
type Loose struct {
	// These four say how the tables were made. Only format.FoldSpaces acts by
	// itself: it drops a space that follows a space.
	Folds          format.Fold
	Case           format.Case
	Ignore, Equate string

	Pages, Entries []uint16
	Characters     []Character
	Text           []byte
	Compositions   []Composition

	// The rest is not stored: Prepare works it out.

	// Bytes has what each ASCII character folds to, or Filler. It leaves other bytes alone.
	Bytes [256]byte
	// Changes has bit b%64 of word a%64 set if bytes a and b may start a character
	// beyond ASCII that is replaced or combines. It also lists the byte Filler.
	Changes [64]uint64
	// HasClusters is set if any character combines.
	HasClusters bool
}

// Character returns the entry of a code point. It rests on validate's checkLoose.
func (l *Loose) Character(r rune) Character {
	page := uint32(r) / FoldPage
	if page >= uint32(len(l.Pages)) {
		return Character{}
	}
	return l.Characters[l.Entries[uint32(l.Pages[page])*FoldPage+uint32(r)%FoldPage]]
}

// FoldedText returns what a Replaced character becomes.
func (l *Loose) FoldedText(c Character) []byte { return l.Text[c.Text:][:c.Folded] }

// PartsText returns a character's decomposition, or nothing if it is its own.
func (l *Loose) PartsText(c Character) []byte { return l.Text[c.Text+uint32(c.Folded):][:c.Parts] }

// appendAlone appends what a character folds to when no other joins it.
func (l *Loose) appendAlone(dst []byte, r rune, afterSpace bool) []byte {
	squeezes := afterSpace && l.SqueezesSpaces()
	c := l.Character(r)
	if c.Flags&Replaced == 0 {
		if r == ' ' && squeezes {
			return dst
		}
		return utf8.AppendRune(dst, r)
	}
	folded := l.FoldedText(c)
	if squeezes && len(folded) > 0 && folded[0] == ' ' {
		folded = folded[1:]
	}
	return append(dst, folded...)
}

// TakesMarks reports whether a later character could join r. Spaces and controls
// take none, so that a stream never waits at the end of a line.
func (l *Loose) TakesMarks(r rune) bool {
	if !l.HasClusters {
		return false
	}
	if c := l.Character(r); c.Flags&Replaced != 0 {
		return c.Folded > 0 && l.FoldedText(c)[c.Folded-1] > ' '
	}
	return r > ' '
}

// SqueezesSpaces reports whether a space after a space is dropped.
func (l *Loose) SqueezesSpaces() bool { return l.Folds&format.FoldSpaces != 0 }

// Prepare fills in the fields that are not stored, once the others have been checked.
func (l *Loose) Prepare() {
	for b := range l.Bytes {
		switch c := l.Character(rune(b)); {
		case b >= utf8.RuneSelf || c.Flags&Replaced == 0:
			l.Bytes[b] = byte(b)
		case c.IsDropped():
			l.Bytes[b] = Filler
		default:
			l.Bytes[b] = l.FoldedText(c)[0]
		}
	}
	changes := make([]uint64, len(l.Entries)/FoldPage)
	for i, entry := range l.Entries[:len(changes)*FoldPage] {
		if c := l.Characters[entry]; c.Flags&Replaced != 0 || c.Combines() {
			changes[i/FoldPage] |= 1 << (i % FoldPage)
			l.HasClusters = l.HasClusters || c.Combines()
		}
	}
	for i, page := range l.Pages {
		first := rune(i * FoldPage)
		if first < utf8.RuneSelf || changes[page] == 0 {
			continue
		}
		var encoded [utf8.UTFMax]byte
		if utf8.EncodeRune(encoded[:], first) == 2 {
			l.Changes[encoded[0]%64] = changes[page]
		} else {
			l.Changes[encoded[0]%64] |= 1 << (encoded[1] % 64)
		}
	}
	l.Changes[Filler%64] = ^uint64(0)
}

func readLoose(t flat.Table) *Loose {
	if !t.Present() {
		return nil
	}
	return &Loose{
		Folds:        flat.Scalar[format.Fold](t, 0, "folds"),
		Case:         flat.Scalar[format.Case](t, 1, "mode"),
		Ignore:       string(t.String(2, "ignore")),
		Equate:       string(t.String(3, "equate")),
		Pages:        flat.Vector[uint16](t, 4, "pages"),
		Entries:      flat.Vector[uint16](t, 5, "entries"),
		Characters:   flat.Vector[Character](t, 6, "characters"),
		Text:         t.String(7, "text"),
		Compositions: flat.Vector[Composition](t, 8, "compositions"),
	}
}
