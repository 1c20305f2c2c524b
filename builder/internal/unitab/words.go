package unitab

import (
	"cmp"
	"fmt"
	"regexp/syntax"
	"slices"
	"sync"
	"unicode"

	"github.com/triepack/triepack/internal/tables"
)

const (
	defaultWordChars = `[\p{L}\p{M}\p{Nd}_]`
	// The two long-vowel marks belong to no script, but stand among kana.
	soloChars = `[\p{Han}\p{Hiragana}\p{Katakana}\x{30FC}\x{FF70}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]`
)

// Words returns the word characters of a class in Go's regexp syntax, or the
// default ones if class is empty.
func Words(class string) (tables.Words, error) {
	if class == "" {
		return defaultWords()
	}
	chars, err := ParseClass(class)
	if err != nil {
		return tables.Words{}, fmt.Errorf("word characters: %w", err)
	}
	return tables.Words{Chars: chars}, nil
}

var defaultWords = sync.OnceValues(func() (tables.Words, error) {
	chars, charsErr := ParseClass(defaultWordChars)
	solo, soloErr := ParseClass(soloChars)
	return tables.Words{Chars: chars, Solo: solo}, cmp.Or(charsErr, soloErr)
})

// ParseClass reads a pattern that matches just one character.
func ParseClass(pattern string) (tables.Ranges, error) {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, err
	}
	var ranges tables.Ranges
	add := func(low, high rune) { ranges = append(ranges, tables.Range{Low: uint32(low), High: uint32(high)}) }
	switch {
	case re.Op == syntax.OpCharClass:
		for pair := range slices.Chunk(re.Rune, 2) {
			add(pair[0], pair[1])
		}
	case re.Op == syntax.OpLiteral && len(re.Rune) == 1:
		r := re.Rune[0]
		add(r, r)
		for other := unicode.SimpleFold(r); other != r && re.Flags&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
			add(other, other)
		}
		slices.SortFunc(ranges, func(a, b tables.Range) int { return cmp.Compare(a.Low, b.Low) })
	case re.Op == syntax.OpAnyCharNotNL:
		add(0, '\n'-1)
		add('\n'+1, unicode.MaxRune)
	case re.Op == syntax.OpAnyChar:
		add(0, unicode.MaxRune)
	default:
		return nil, fmt.Errorf("%#q is not one class of characters, such as [A-Za-z0-9_]", pattern)
	}
	return ranges, nil
}
