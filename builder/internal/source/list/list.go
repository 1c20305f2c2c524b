// Package list reads keys and values from text, TSV, CSV and JSON.
package list

import (
	"bytes"
	"encoding/json"
	"fmt"
	"unicode"

	"github.com/triepack/triepack/internal/keyline"
)

// The formats of a list.
const (
	Text = "txt"
	TSV  = "tsv"
	CSV  = "csv"
	JSON = "json"
)

// Header says whether a table has a row of column names.
type Header uint8

// What may be known about a header.
const (
	HeaderUnknown Header = iota
	HeaderPresent
	HeaderAbsent
)

// Options say how to read a list. The builder's ListOptions describes them.
type Options struct {
	Format              string // empty if the name does not tell
	Column, ValueColumn string
	Header              Header
	Delimiter           byte
	Comment             string
	Raw                 bool
}

// An Entry is one key of a list. Its slices may point into the text.
type Entry struct {
	Key, Value []byte
	HasValue   bool
	Line       int
}

type reader struct {
	Options
	name     string
	text     []byte
	add      func(Entry) error
	warnings []string
	doubts
}

// Read passes each entry of text, which is UTF-8 with LF line ends, to add.
// Errors, add's too, and warnings start with the name and the line.
func Read(name string, text []byte, options Options, add func(Entry) error) (warnings []string, err error) {
	const dosEndOfFile = "\x1a" // COPY a+b still appends it
	r := &reader{Options: options, name: name, text: bytes.TrimSuffix(text, []byte(dosEndOfFile)), add: add}
	if r.Format == "" {
		r.Format = r.unnamedFormat()
	}
	switch {
	case r.Format == JSON:
		err = r.readJSON()
	case r.Format == Text:
		err = r.readLines()
	case r.Format == TSV && r.Column == "" && r.ValueColumn == "":
		err = r.readPairs()
	default:
		err = r.readTable()
	}
	r.warnOfFence()
	r.warnOfDoubts()
	return r.warnings, err
}

// unnamedFormat reads standard input, and files with other extensions, so that
// the output of trie-inspect keys can be piped back in.
func (r *reader) unnamedFormat() string {
	if r.Column != "" || r.ValueColumn != "" || r.Delimiter != 0 {
		return CSV
	}
	text := trim(r.text)
	if isJSON(text) {
		r.warnf(1, "this looks like JSON, but is read as a key per line; pass --format json if it is")
		return Text
	}
	if first, _, _ := bytes.Cut(text, []byte{'\n'}); isJSON(first) {
		r.warnf(1, "this looks like JSON Lines, but each whole line is read as a key; %s", jsonShapes)
	}
	for rows := r.rows(0); rows.next(); {
		if bytes.IndexByte(trim(rows.cells[0]), '\t') >= 0 {
			return TSV
		}
	}
	return Text
}

// isJSON wants a string inside brackets, since "[]" and "1" are likely keys.
func isJSON(text []byte) bool { return bytes.IndexByte(text, '"') > 0 && json.Valid(text) }

func (r *reader) readLines() error {
	rows := r.rows(0)
	for rows.next() {
		line := r.withoutComment(rows.cells[0])
		r.inspectKey(line, rows.line)
		if key := r.field(line); len(key) > 0 {
			if err := r.emit(Entry{Key: key, Line: rows.line}); err != nil {
				return err
			}
		}
	}
	r.seams = rows.seams
	return nil
}

// withoutComment cuts a comment that follows a space, so that C# stays whole.
func (r *reader) withoutComment(line []byte) []byte {
	if r.Comment == "" {
		return line
	}
	for at := len(line) - len(bytes.TrimLeftFunc(line, isSpace)) + keyline.EscapedLength(trim(line)); ; at++ {
		gap := bytes.Index(line[at:], []byte(r.Comment))
		if gap < 0 {
			return line
		}
		at += gap
		if before := bytes.TrimRightFunc(line[:at], isSpace); len(before) < at {
			return before
		}
	}
}

// field returns the key or value that a cell stands for.
func (r *reader) field(cell []byte) []byte {
	if !r.Raw {
		cell = trim(cell)
	}
	if r.Format == CSV {
		return cell
	}
	return keyline.Unescape(cell)
}

func trim(text []byte) []byte {
	if len(text) > 0 && isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text // as nearly every key is, and this needs no decoding
	}
	return bytes.TrimFunc(text, isSpace)
}

func isVisibleASCII(b byte) bool { return ' ' < b && b <= '~' }

// isSpace includes the no-break and zero-width spaces that come with pasted text.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200B' || r == '\u2060' || r == '\uFEFF'
}

func (r *reader) emit(entry Entry) error {
	if err := r.add(entry); err != nil {
		return r.errorf(entry.Line, "%w", err)
	}
	return nil
}

func (r *reader) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", r.name, line, fmt.Errorf(format, args...))
}

func (r *reader) warnf(line int, format string, args ...any) {
	r.warnings = append(r.warnings, r.errorf(line, format, args...).Error())
}
