package pattern

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// regexp/syntax knows categories and scripts, but not the four identifier properties in which
// language standards are written. They are derived here from Go's tables, by the formulas of
// Unicode Standard Annex #31, and written into a pattern as plain ranges before it is parsed.

// identifierProperties holds each property under its name in lower case, without separators.
var identifierProperties = map[string]func() Set{
	"idstart":     sync.OnceValue(idStart),
	"idcontinue":  sync.OnceValue(idContinue),
	"xidstart":    sync.OnceValue(func() Set { return idStart().without(notXID, notXIDStart) }),
	"xidcontinue": sync.OnceValue(func() Set { return idContinue().without(notXID) }),
}

// The X properties leave out the characters that NFKC would turn into no identifier, or no start of one.
var (
	notXID = Set{
		{0x037A, 0x037A}, {0x309B, 0x309C}, {0xFC5E, 0xFC63}, {0xFDFA, 0xFDFB}, {0xFE70, 0xFE70}, {0xFE72, 0xFE72},
		{0xFE74, 0xFE74}, {0xFE76, 0xFE76}, {0xFE78, 0xFE78}, {0xFE7A, 0xFE7A}, {0xFE7C, 0xFE7C}, {0xFE7E, 0xFE7E},
	}
	notXIDStart = Set{{0x0E33, 0x0E33}, {0x0EB3, 0x0EB3}, {0xFF9E, 0xFF9F}}
)

func idStart() Set { return identifierSet() }

func idContinue() Set {
	return identifierSet(unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue)
}

// identifierSet returns the letters and the characters of more, less those that are kept for syntax.
func identifierSet(more ...*unicode.RangeTable) Set {
	all := setOfTables(append(more, unicode.L, unicode.Nl, unicode.Other_ID_Start)...)
	return all.without(setOfTables(unicode.Pattern_Syntax, unicode.Pattern_White_Space))
}

func setOfTables(tables ...*unicode.RangeTable) Set {
	var ranges []Range
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, Range{lo, hi})
			return
		}
		for c := lo; c <= hi; c += stride {
			ranges = append(ranges, Range{c, c})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return NewSet(ranges...)
}

func (s Set) complement() Set {
	var gaps []Range
	var next rune
	for _, r := range s {
		gaps = append(gaps, Range{next, r.Lo - 1})
		next = r.Hi + 1
	}
	return NewSet(append(gaps, Range{next, unicode.MaxRune})...)
}

func (s Set) without(others ...Set) Set {
	return NewSet(append(s.complement(), slices.Concat(others...)...)...).complement()
}

var nameSeparators = strings.NewReplacer("_", "", "-", "", " ", "")

// identifierProperty reads an escape such as \p{XID_Start}, \P{ID_Start} or \p{^id continue}.
// It returns nil for any other escape.
func identifierProperty(escape string) (members func() Set, negated bool) {
	if !strings.HasPrefix(escape, `\p{`) && !strings.HasPrefix(escape, `\P{`) || !strings.HasSuffix(escape, "}") {
		return nil, false
	}
	name, caret := strings.CutPrefix(escape[len(`\p{`):len(escape)-1], "^")
	return identifierProperties[nameSeparators.Replace(strings.ToLower(name))], caret != (escape[1] == 'P')
}

// spellProperty returns an identifier property as the inside of a class, or "" for any other escape.
func spellProperty(escape string) string {
	members, negated := identifierProperty(escape)
	if members == nil {
		return ""
	}
	set := members()
	if negated {
		set = set.complement()
	}
	var out strings.Builder
	write := func(c rune) {
		if c <= unicode.MaxASCII && !unicode.IsLetter(c) && !unicode.IsDigit(c) {
			out.WriteByte('\\')
		}
		out.WriteRune(c)
	}
	for _, r := range set {
		write(r.Lo)
		out.WriteByte('-')
		write(r.Hi)
	}
	return out.String()
}
