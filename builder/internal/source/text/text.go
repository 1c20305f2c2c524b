// Package text turns a source file, however it was saved, into plain UTF-8.
package text

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// BOM is the byte-order mark in UTF-8.
const BOM = "\uFEFF"

// Decode returns data as valid UTF-8 with LF line ends and no byte-order mark
// at the start of any line. Lines keep their numbers, and data is not changed.
//
// A byte-order mark decides the encoding. Without one it is the named
// encoding, or UTF-8 if that is empty; nothing is guessed. Errors start with
// the file's name and line.
func Decode(name string, data []byte, encoding string) ([]byte, error) {
	source, err := lookupEncoding(encoding)
	if err != nil {
		return nil, err
	}
	if marked, ok := markedEncoding(data); ok {
		source = marked
	} else if encoding == "" {
		if wide := unmarkedUTF16(data); wide != "" {
			return nil, fmt.Errorf("%s:1: the text looks like UTF-16 without a byte-order mark; "+
				"pass --encoding %s if it is, or --encoding utf-8 if its NUL bytes are meant", name, wide)
		}
	}
	decoded, bad := source.decode(data)
	if bad >= 0 {
		return nil, undecodable(name, source, decoded, bad)
	}
	return dropLineMarks(unifyLineEnds(decoded)), nil
}

// Overrides reports whether Decode reads data in the named encoding although
// it has characters beyond ASCII that are valid UTF-8, which is rarely chance.
func Overrides(data []byte, encoding string) bool {
	source, _ := lookupEncoding(encoding)
	_, marked := markedEncoding(data)
	return source.codec != nil && !marked && utf8.Valid(data) && utf8.RuneCount(data) < len(data)
}

// undecodable describes the fault at decoded[bad].
func undecodable(name string, source charset, decoded []byte, bad int) error {
	before := unifyLineEnds(decoded[:bad])
	line := bytes.Count(before, []byte{'\n'}) + 1
	before = bytes.TrimPrefix(before[bytes.LastIndexByte(before, '\n')+1:], []byte(BOM))
	what := "the text"
	if source.codec == nil {
		what = fmt.Sprintf("byte 0x%02X", decoded[bad])
	}
	return fmt.Errorf("%s:%d: %s in column %d is not valid %s; save the file as UTF-8, "+
		"or name its encoding with --encoding (such as windows-1252, shift_jis or gbk)",
		name, line, what, utf8.RuneCount(before)+1, source.name)
}

func unifyLineEnds(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	unified := make([]byte, 0, len(text))
	for {
		line, rest, found := bytes.Cut(text, []byte{'\r'})
		unified = append(unified, line...)
		if !found {
			return unified
		}
		unified = append(unified, '\n')
		text = bytes.TrimPrefix(rest, []byte{'\n'})
	}
}

// dropLineMarks removes the marks that start the text, and those that
// concatenating files leaves at the start of later lines.
func dropLineMarks(text []byte) []byte {
	text = bytes.TrimLeft(text, BOM)
	if !bytes.Contains(text, []byte(BOM)) {
		return text
	}
	clean := make([]byte, 0, len(text))
	for line := range bytes.Lines(text) {
		clean = append(clean, bytes.TrimLeft(line, BOM)...)
	}
	return clean
}
