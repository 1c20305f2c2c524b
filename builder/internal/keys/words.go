package keys

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/triepack/triepack/builder/internal/lexer/pattern"
	"github.com/triepack/triepack/internal/section/keys"
)

const (
	defaultWordChars = `[\p{L}\p{M}\p{Nd}_]`
	// The two long-vowel marks belong to no script, but stand among kana.
	soloChars = `[\p{Han}\p{Hiragana}\p{Katakana}\x{30FC}\x{FF70}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]`
)

// Words returns the word characters of a class in Go's regexp syntax, or the
// default ones if class is empty.
func Words(class string) (keys.Words, error) {
	if class == "" {
		return defaultWords()
	}
	chars, err := ParseClass(class)
	if err != nil {
		return keys.Words{}, fmt.Errorf("word characters: %w", err)
	}
	return keys.NewWords(chars, nil), nil
}

var defaultWords = sync.OnceValues(func() (keys.Words, error) {
	chars, charsErr := ParseClass(defaultWordChars)
	solo, soloErr := ParseClass(soloChars)
	return keys.NewWords(chars, solo), cmp.Or(charsErr, soloErr)
})

// ParseClass reads a pattern that matches just one character.
func ParseClass(source string) (keys.Ranges, error) {
	node, err := pattern.NewParser(nil).Parse(source)
	if err != nil {
		return nil, err
	}
	if node.Op != pattern.OpChar {
		return nil, fmt.Errorf("%#.80q is not one class of characters, such as [A-Za-z0-9_]", source)
	}
	var ranges keys.Ranges
	for _, r := range node.Set {
		ranges = append(ranges, keys.Range{Low: uint32(r.Lo), High: uint32(r.Hi)})
	}
	return ranges, nil
}
