package keys

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

const (
	dotAbove = '\u0307'
	// iotaBelow is a mark that case folding turns into a letter. That must wait
	// until the marks are in order, or equal texts would fold apart.
	iotaBelow = '\u0345'
	tatweel   = '\u0640'
)

var (
	typographic = map[rune]rune{
		'‘': '\'', '’': '\'', '‚': '\'', '‛': '\'', 'ʼ': '\'', '′': '\'', '‹': '\'', '›': '\'',
		'“': '"', '”': '"', '„': '"', '‟': '"', '«': '"', '»': '"',
		'‐': '-', '‑': '-', '‒': '-', '–': '-', '—': '-', '―': '-', '−': '-',
	}
	// stroked letters have a mark that Unicode does not decompose.
	stroked = map[rune]rune{'ø': 'o', 'Ø': 'O', 'ł': 'l', 'Ł': 'L', 'đ': 'd', 'Đ': 'D'}
)

// rules says what the named foldings do to one character.
type rules struct {
	folds format.Fold
	mode  format.Case
}

func (u rules) has(fold format.Fold) bool { return u.folds&fold != 0 }

func (u rules) normalizes() bool { return u.has(format.FoldForms | format.FoldAccents) }

func (u rules) foldsUnicodeCase() bool { return u.has(format.FoldCase) || u.mode == format.Unicode }

// parts returns r decomposed and folded, with its accents still on.
func (u rules) parts(r rune) string {
	rewritten := u.rewrite(r)
	if rewritten == string(r) {
		return rewritten
	}
	var parts string
	for _, part := range rewritten {
		parts += u.parts(part)
	}
	return parts
}

// rewrite applies the first rule that changes r.
func (u rules) rewrite(r rune) string {
	switch {
	case u.has(format.FoldInvisible) && isDefaultIgnorable(r):
		return ""
	case u.has(format.FoldSpaces) && unicode.IsSpace(r):
		return " "
	case u.has(format.FoldForms) && typographic[r] != 0:
		return string(typographic[r])
	case u.has(format.FoldAccents) && stroked[r] != 0:
		return string(stroked[r])
	}
	if decomposed := u.decompose(r); decomposed != string(r) {
		return decomposed
	}
	return u.foldCase(r)
}

func (u rules) decompose(r rune) string {
	switch {
	case u.has(format.FoldForms):
		return norm.NFKD.String(string(r))
	case u.has(format.FoldAccents):
		return norm.NFD.String(string(r))
	}
	return string(r)
}

func (u rules) foldCase(r rune) string {
	if u.has(format.FoldCase) {
		if r == 'ı' {
			return "i"
		}
		if full, ok := fullFoldings()[r]; ok {
			return full
		}
	}
	switch {
	case r == iotaBelow && u.normalizes():
	case u.foldsUnicodeCase(), u.mode == format.ASCII && r < utf8.RuneSelf:
		r = folded(r)
	}
	return string(r)
}

// compose returns what some parts fold to: what keys.Cluster makes of them.
func (u rules) compose(parts string) string {
	if u.has(format.FoldAccents) {
		onBase := false
		parts = strings.Map(func(r rune) rune {
			if !unicode.IsMark(r) {
				onBase = isBase(r)
			} else if onBase && isAccent(r) {
				return -1
			}
			return r
		}, parts)
	}
	if u.has(format.FoldCase) {
		parts = strings.ReplaceAll(parts, "i"+string(dotAbove), "i")
	}
	if !u.normalizes() {
		return parts
	}
	if u.foldsUnicodeCase() {
		parts = strings.ReplaceAll(parts, string(iotaBelow), "ι")
	}
	return norm.NFC.String(parts)
}

// flags returns the flags of a character whose first part is r, apart from Replaced.
func (u rules) flags(r rune) (flags keys.Flags) {
	if u.normalizes() && unicode.IsMark(r) {
		flags |= keys.Mark
	}
	if u.normalizes() && (canonical().seconds[r] || keys.EndsHangulSyllable(r)) || u.has(format.FoldCase) && r == dotAbove {
		flags |= keys.Composes
	}
	if u.has(format.FoldAccents) && isAccent(r) {
		flags |= keys.Accent
	}
	if u.has(format.FoldAccents) && isBase(r) {
		flags |= keys.Base
	}
	return flags
}

func (u rules) combiningClass(r rune) uint8 {
	if !u.normalizes() {
		return 0
	}
	return norm.NFD.PropertiesString(string(r)).CCC()
}

func (u rules) compositions() (all []keys.Composition) {
	if u.normalizes() {
		all = slices.Clone(canonical().compositions)
	}
	if u.has(format.FoldCase) {
		// İ is a dotted I, and is to be one letter with i.
		all = append(all, keys.Composition{First: 'i', Second: dotAbove, Composite: 'i'})
	}
	slices.SortFunc(all, func(a, b keys.Composition) int {
		return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(a.Second, b.Second))
	})
	return all
}

// isDefaultIgnorable derives the property as DerivedCoreProperties.txt defines it.
func isDefaultIgnorable(r rune) bool {
	const firstAnnotation, lastAnnotation, firstHieroglyph, lastHieroglyph = 0xfff9, 0xfffb, 0x13430, 0x13440
	return unicode.In(r, unicode.Other_Default_Ignorable_Code_Point, unicode.Cf, unicode.Variation_Selector) &&
		!unicode.Is(unicode.Prepended_Concatenation_Mark, r) &&
		(r < firstAnnotation || r > lastAnnotation) && (r < firstHieroglyph || r > lastHieroglyph)
}

func isBase(r rune) bool {
	return r == tatweel || unicode.IsLetter(r) && unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Hebrew, unicode.Arabic)
}

// isAccent leaves out madda and hamza, which make other Arabic letters.
func isAccent(r rune) bool { return unicode.IsMark(r) && (r < '\u0653' || r > '\u0655') }

// affected lists the characters that any rule may change or flag. Hangul
// syllables are not among them: they stay composed.
var affected = sync.OnceValue(func() (list []rune) {
	const firstSyllable, lastSurrogate = 0xac00, 0xdfff
	var buffer [utf8.UTFMax]byte
	for _, span := range [][2]rune{{0, firstSyllable}, {lastSurrogate + 1, 0x30000}, {0xe0000, 0xe1000}} {
		for r := span[0]; r < span[1]; r++ {
			properties := norm.NFKD.Properties(utf8.AppendRune(buffer[:0], r))
			if properties.Decomposition() != nil || !properties.BoundaryBefore() || typographic[r] != 0 || unicode.IsSpace(r) ||
				unicode.IsMark(r) || unicode.SimpleFold(r) != r || isBase(r) || isDefaultIgnorable(r) {
				list = append(list, r)
			}
		}
	}
	return list
})

// fullFoldings has the characters that case folding turns into several.
var fullFoldings = sync.OnceValue(func() map[rune]string {
	full, caser := map[rune]string{}, cases.Fold()
	for _, r := range affected() {
		if text := caser.String(string(r)); utf8.RuneCountInString(text) > 1 {
			full[r] = text
		}
	}
	return full
})

type canonicalPairs struct {
	compositions []keys.Composition
	seconds      map[rune]bool
}

// canonical has the pairs that NFC composes, apart from Hangul. x/text gives only
// full decompositions, but composing takes in the last part last.
var canonical = sync.OnceValue(func() canonicalPairs {
	pairs := canonicalPairs{seconds: map[rune]bool{}}
	for _, r := range affected() {
		parts := norm.NFD.String(string(r))
		second, size := utf8.DecodeLastRuneInString(parts)
		if size == len(parts) || norm.NFC.String(parts) != string(r) {
			continue
		}
		first, _ := utf8.DecodeRuneInString(norm.NFC.String(parts[:len(parts)-size]))
		pairs.compositions = append(pairs.compositions, keys.Composition{First: uint32(first), Second: uint32(second), Composite: uint32(r)})
		pairs.seconds[second] = true
	}
	return pairs
})
