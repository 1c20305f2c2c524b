package dialect

import (
	"bytes"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// The moves of a documentReader through its source.

func (r *documentReader) line() int {
	before, _ := slices.BinarySearch(r.newlines, r.at)
	return before + 1
}

func (r *documentReader) atAny(chars string) bool {
	return r.at < len(r.source) && strings.IndexByte(chars, r.source[r.at]) >= 0
}

// take moves past s, if that comes next.
func (r *documentReader) take(s string) bool {
	found := bytes.HasPrefix(r.source[r.at:], []byte(s))
	if found {
		r.at += len(s)
	}
	return found
}

func (r *documentReader) takeNewline() bool { return r.take("\n") || r.take("\r\n") }

func (r *documentReader) skipBlanks() {
	for r.atAny(" \t") {
		r.at++
	}
}

func (r *documentReader) skipUntil(chars string) {
	for r.at < len(r.source) && !r.atAny(chars) {
		r.at++
	}
}

// skipComment moves past any blanks and comment. It reports whether TOML allows the comment's characters.
func (r *documentReader) skipComment() bool {
	if r.skipBlanks(); !r.atAny("#") {
		return true
	}
	start := r.at
	r.skipUntil("\r\n")
	return toml.Unmarshal(r.source[start:r.at], &struct{}{}) == nil
}

// skipGap is like skipComment, over any number of lines.
func (r *documentReader) skipGap() bool {
	for r.skipComment() {
		if !r.takeNewline() {
			return true
		}
	}
	return false
}

// skipString moves past the string that starts here, or to the end if it is not closed.
func (r *documentReader) skipString() {
	quote := string(r.source[r.at])
	closer := strings.Repeat(quote, 3)
	if !r.take(closer) {
		closer = quote
		r.at++
	}
	for r.at < len(r.source) && !r.take(closer) {
		if quote == `"` && r.atAny(`\`) {
			r.at++
		}
		r.at = min(r.at+1, len(r.source))
	}
	// Quotes just inside the closer of a multi-line string are content.
	for closer != quote && r.atAny(quote) {
		r.at++
	}
}
