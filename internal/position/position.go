// Package position counts lines and columns as the whole library does: from 1,
// with LF ending a line and each code point or invalid byte taking a column.
package position

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"
)

// BOM is the UTF-8 byte order mark. One that starts a text takes no column.
const BOM = "\xef\xbb\xbf"

// Position is a line and a column.
type Position struct{ Line, Column int64 }

// Start is the position of a text's first character.
func Start() Position { return Position{1, 1} }

// BOMLength returns the length of the BOM that starts text, or 0.
func BOMLength(text []byte) int {
	if len(text) >= len(BOM) && string(text[:len(BOM)]) == BOM {
		return len(BOM)
	}
	return 0
}

// After returns the position after text, which must not end inside a character.
func (p Position) After(text []byte) Position {
	if len(text) < shortText {
		if moved, ok := p.afterASCII(text); ok {
			return moved
		}
	}
	if lines := bytes.Count(text, []byte{'\n'}); lines > 0 {
		p = Position{p.Line + int64(lines), 1}
		text = text[bytes.LastIndexByte(text, '\n')+1:]
	}
	p.Column += int64(Columns(text))
	return p
}

// Plus returns where a position in a text lies, if that text starts at p.
func (p Position) Plus(within Position) Position {
	if within.Line == 1 {
		return Position{p.Line, p.Column + within.Column - 1}
	}
	return Position{p.Line + within.Line - 1, within.Column}
}

// shortText is the length below which one plain pass beats three wide ones.
const shortText = 16

func (p Position) afterASCII(text []byte) (Position, bool) {
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return p, false
		}
		p.Column++
		if b == '\n' {
			p = Position{p.Line + 1, 1}
		}
	}
	return p, true
}

// Columns counts the characters of text. Unlike utf8.RuneCount, it never
// allocates.
func Columns(text []byte) int {
	if !utf8.Valid(text) {
		return columnsOfInvalid(text)
	}
	// Each byte but those of the form 10xxxxxx starts a character.
	const lowBits = 0x0101010101010101
	columns := len(text)
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		columns -= int(word >> 7 &^ (word >> 6) & lowBits * lowBits >> 56)
	}
	for _, b := range text {
		columns -= int(b >> 7 &^ (b >> 6))
	}
	return columns
}

func columnsOfInvalid(text []byte) (columns int) {
	for ; len(text) > 0; columns++ {
		_, size := utf8.DecodeRune(text)
		text = text[size:]
	}
	return columns
}
