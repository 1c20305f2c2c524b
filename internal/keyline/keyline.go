// Package keyline defines the lines that trie-inspect keys prints and that
// trie-pack reads back: a key, then a tab and the value if there is one.
// A field that would not survive as plain text is written as $"...", with Go's
// string escapes. Bare quotes are left to spreadsheets, which escape differently.
package keyline

import (
	"bytes"
	"strconv"
	"unicode"
	"unicode/utf8"
)

const opener = `$"`

// Append appends the line for one key, with its LF. The line is safe to show on a terminal.
func Append(dst, key, value []byte, hasValue bool) []byte {
	dst = appendField(dst, key)
	if hasValue {
		dst = appendField(append(dst, '\t'), value)
	}
	return append(dst, '\n')
}

func appendField(dst, field []byte) []byte {
	if isPlain(field) {
		return append(dst, field...)
	}
	return strconv.AppendQuote(append(dst, '$'), string(field))
}

func isPlain(field []byte) bool {
	return len(field) > 0 && field[0] != '"' && !bytes.HasPrefix(field, []byte(opener)) &&
		len(bytes.TrimSpace(field)) == len(field) &&
		utf8.Valid(field) && !bytes.ContainsFunc(field, isHidden)
}

// isHidden lets the joiners pass: Persian words and emoji are full of them.
func isHidden(r rune) bool {
	return !strconv.IsGraphic(r) && !unicode.Is(unicode.Join_Control, r)
}

// EscapedLength measures the escaped field that starts text, or returns 0.
func EscapedLength(text []byte) int {
	if !bytes.HasPrefix(text, []byte(opener)) {
		return 0
	}
	quoted, err := strconv.QuotedPrefix(string(text[1:]))
	if err != nil {
		return 0
	}
	return 1 + len(quoted)
}

// Unescape returns the text of an escaped field, and any other field as it is.
func Unescape(field []byte) []byte {
	if !bytes.HasPrefix(field, []byte(opener)) {
		return field
	}
	text, err := strconv.Unquote(string(field[1:]))
	if err != nil {
		return field
	}
	return []byte(text)
}
