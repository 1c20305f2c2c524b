package pattern

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// regexp/syntax can't be stopped once it has a pattern, and a few bytes of a class can cost it
// milliseconds. So that work is estimated from the source, and charged beforehand.
const (
	// namedClassWork is the cost of copying and sorting a large table, such as that of \p{L}.
	namedClassWork = 5000
	// propertyWork is the further cost of writing out an identifier property, and reading that.
	propertyWork = 50_000
	// lastCased is where it stops folding a range, which it does a character at a time.
	lastCased = 0x1E943
)

var foldingFlag = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\(\?[msU]*i`)
})

// classWork returns about the most steps that source's character classes can take to read.
func classWork(source string) (steps int64) {
	steps = namedClassWork * int64(strings.Count(source, `\p`)+strings.Count(source, `\P`))
	properties := countProperties(source)
	steps += propertyWork * properties
	if foldingFlag().MatchString(source) {
		steps += lastCased * properties
		for _, afterDash := range strings.Split(source, "-")[1:] {
			steps += int64(min(firstChar(afterDash), lastCased))
		}
	}
	return steps
}

func countProperties(source string) (count int64) {
	for at := 0; at < len(source); at++ {
		if source[at] == '\\' {
			n := escapeLength(source[at:])
			if members, _ := identifierProperty(source[at : at+n]); members != nil {
				count++
			}
			at += n - 1
		}
	}
	return count
}

// firstChar returns the character that starts s, plainly or as \x{...}. No other escape gives a large one.
func firstChar(s string) uint64 {
	if rest, ok := strings.CutPrefix(s, `\x{`); ok {
		digits, _, _ := strings.Cut(rest, "}")
		c, _ := strconv.ParseUint(digits, 16, 32) // regexp/syntax reports bad digits.
		return c
	}
	if s == "" {
		return 0
	}
	c, _ := utf8.DecodeRuneInString(s)
	return uint64(c)
}
