package keys

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// Folding is all that says which texts are equal.
type Folding struct {
	Case  format.Case
	Folds format.Fold
	// Ignore is a class in Go's regexp syntax, or empty.
	Ignore string
	Equate []Equation
}

// IsLoose reports whether the folding needs more than a case.
func (f *Folding) IsLoose() bool { return f.Folds != 0 || f.Ignore != "" || len(f.Equate) > 0 }

// Tables returns the tables of the folding.
func (f *Folding) Tables() (keys.Fold, error) {
	if !f.IsLoose() {
		return Fold(f.Case), nil
	}
	if f.Folds > format.FoldAll {
		return keys.Fold{}, fmt.Errorf("unknown foldings: %v", f.Folds)
	}
	b := &looseBuilder{rules: rules{f.Folds, f.Case}, indexes: map[character]uint16{}}
	var err error
	if b.equal, err = f.equalCharacters(); err != nil {
		return keys.Fold{}, err
	}
	if err = b.setIgnored(f.Ignore); err != nil {
		return keys.Fold{}, err
	}
	b.loose = keys.Loose{Folds: f.Folds, Case: f.Case, Ignore: f.Ignore, Equate: b.equal.String(), Compositions: b.compositions()}
	if err = b.fill(); err != nil {
		return keys.Fold{}, err
	}
	b.loose.Prepare()
	fold := Fold(format.Exact)
	fold.Loose = &b.loose
	return fold, nil
}

// character is a keys.Character with its strings in hand.
type character struct {
	folded, parts  string
	flags          keys.Flags
	combiningClass uint8
}

var dropped = character{flags: keys.Replaced}

type looseBuilder struct {
	rules
	equal equalCharacters
	class keys.Ranges
	// alsoIgnored has the signs that members of the class fold to.
	alsoIgnored map[rune]bool

	loose   keys.Loose
	indexes map[character]uint16
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

// setIgnored reads the class. To ignore a full-width comma is to ignore the comma
// that it folds to. But a class of symbols has ⓐ, and must not swallow a.
func (b *looseBuilder) setIgnored(class string) (err error) {
	if class == "" {
		return nil
	}
	if b.class, err = ParseClass(class); err == nil && (b.has(format.FoldCase) || b.mode != format.Exact) {
		b.class, err = ParseClass("(?i)" + class)
	}
	if err != nil {
		return fmt.Errorf("characters to ignore: %w", err)
	}
	b.alsoIgnored = map[rune]bool{}
	for _, r := range affected() {
		if !b.class.Contains(r) {
			continue
		}
		if image := []rune(b.compose(b.parts(r))); len(image) == 1 && !isLetterOrDigit(image[0]) {
			b.alsoIgnored[image[0]] = true
		}
	}
	return nil
}

// isIgnored takes a folded character. One that is equated was named, and so stays.
func (b *looseBuilder) isIgnored(r rune) bool {
	_, equated := b.equal[r]
	return !equated && (b.class.Contains(r) || b.alsoIgnored[r])
}

func (b *looseBuilder) withoutIgnored(text string) string {
	return strings.Map(func(r rune) rune {
		if b.isIgnored(r) {
			return -1
		}
		return r
	}, text)
}

func (b *looseBuilder) character(r rune) character {
	parts := b.parts(r)
	// A sign such as ™ is ignored as itself, not as the letters that it folds to.
	if b.class.Contains(r) && !isLetterOrDigit(r) && utf8.RuneCountInString(b.compose(parts)) > 1 {
		return dropped
	}
	parts = b.withoutIgnored(parts)
	folded := strings.Map(b.equal.representative, b.withoutIgnored(b.compose(parts)))
	if folded == "" {
		return dropped
	}
	// Ignoring or equating can leave a run of spaces within one character's folding.
	for b.has(format.FoldSpaces) && strings.Contains(folded, "  ") {
		folded = strings.ReplaceAll(folded, "  ", " ")
	}
	first, _ := utf8.DecodeRuneInString(parts)
	c := character{flags: b.flags(first), combiningClass: b.combiningClass(first)}
	if parts != string(r) {
		c.parts = parts
	}
	if folded != string(r) {
		c.folded, c.flags = folded, c.flags|keys.Replaced
	}
	return c
}

// fill writes the entries, a page at a time, up to the last page that has any.
func (b *looseBuilder) fill() error {
	listed := slices.Concat(affected(), slices.Collect(maps.Keys(b.equal)), slices.Collect(maps.Keys(b.alsoIgnored)))
	slices.Sort(listed)
	listed = slices.Compact(listed)
	entries := make([]uint16, utf8.MaxRune+1)
	b.index(character{})
	for _, span := range b.class {
		index := b.index(dropped)
		for r := span.Low; r <= span.High; r++ {
			entries[r] = index
		}
	}
	for _, r := range listed {
		if entries[r] = b.index(b.character(r)); len(b.indexes) > math.MaxUint16 {
			return errors.New("too many characters are equated: the limit is 65,535 different foldings")
		}
	}
	known, used := map[[keys.FoldPage]uint16]uint16{}, 0
	for chunk := range slices.Chunk(entries, keys.FoldPage) {
		page := [keys.FoldPage]uint16(chunk)
		if _, ok := known[page]; !ok {
			known[page] = uint16(len(known))
			b.loose.Entries = append(b.loose.Entries, chunk...)
		}
		if b.loose.Pages = append(b.loose.Pages, known[page]); page != [keys.FoldPage]uint16{} {
			used = len(b.loose.Pages)
		}
	}
	b.loose.Pages = b.loose.Pages[:used]
	return nil
}

// index returns a character's place in the table, adding it if it is new.
func (b *looseBuilder) index(c character) uint16 {
	index, ok := b.indexes[c]
	if !ok {
		index = uint16(len(b.indexes))
		b.indexes[c] = index
		b.loose.Characters = append(b.loose.Characters, keys.Character{
			Text: uint32(len(b.loose.Text)), Folded: uint8(len(c.folded)), Parts: uint8(len(c.parts)),
			Flags: c.flags, CombiningClass: c.combiningClass,
		})
		b.loose.Text = append(append(b.loose.Text, c.folded...), c.parts...)
	}
	return index
}
