// Package list reads keys and values from text, tables, JSON, hosts files,
// Adblock lists and Hunspell dictionaries.
//
// One rule holds for every reader. A file is read as its author meant, or a
// message names the line, what looks wrong and the flag that settles it. What
// is certain earns a note; what is not is read as it stands, with a warning.
package list

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/triepack/triepack/internal/keyline"
)

// The formats of a list.
const (
	Text     = "txt"
	TSV      = "tsv"
	CSV      = "csv"
	JSON     = "json"
	JSONL    = "jsonl"
	Hosts    = "hosts"
	Adblock  = "adblock"
	Hunspell = "hunspell"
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
	Format              string // empty if neither the user nor the name tells
	ByName              bool   // only the name's extension tells, so the content may know better
	Column, ValueColumn string
	Header              Header
	Footer              int
	Delimiter           string
	Comment             string
	CommentLines        string
	Raw                 bool
}

// An Entry is one key of a list. Its slices are valid until add returns.
type Entry struct {
	Key, Value []byte
	HasValue   bool
	Allowed    bool // the list names it as an exception
	Line       int
}

// A Report says how a list was read.
type Report struct {
	Format          string
	Warnings, Notes []string
}

type reader struct {
	Options
	name    string
	text    []byte
	grid    [][]string // in place of text, for a table that is in cells already
	markers [][]byte   // that start a line to leave out
	literal bool       // Text was asked for, so lines that look like something else are meant
	add     func(Entry) error
	report  Report
	doubts
}

func newReader(name string, options Options, add func(Entry) error) *reader {
	r := &reader{Options: options, name: name, add: add, literal: options.Format == Text && !options.ByName}
	if r.Comment != "" {
		r.markers = append(r.markers, []byte(r.Comment))
	}
	for marker := range strings.FieldsSeq(r.CommentLines) {
		r.markers = append(r.markers, []byte(marker))
	}
	return r
}

// Read passes each entry of text, which is UTF-8 with LF line ends, to add.
// Errors, add's too, and warnings start with the name and the line.
func Read(name string, text []byte, options Options, add func(Entry) error) (Report, error) {
	const dosEndOfFile = "\x1a" // COPY a+b still appends it
	r := newReader(name, options, add)
	r.text = bytes.TrimSuffix(text, []byte(dosEndOfFile))
	if r.Format == "" || r.Format == Text && !r.literal {
		r.Format = r.recognize()
	}
	return r.finish(r.read())
}

// ReadGrid is [Read] for a table that is in cells already. Its rows count as lines.
func ReadGrid(name string, grid [][]string, options Options, add func(Entry) error) (Report, error) {
	options.Format, options.Delimiter = CSV, ","
	r := newReader(name, options, add)
	r.grid = grid
	return r.finish(r.readTable())
}

func (r *reader) read() error {
	switch {
	case r.Format == JSON:
		return r.readJSON()
	case r.Format == JSONL:
		return r.readJSONLines()
	case r.Format == Hosts:
		return r.readHosts()
	case r.Format == Adblock:
		return r.readAdblock()
	case r.Format == Hunspell:
		return r.readHunspell()
	case r.Format == Text:
		return r.readLines()
	case r.Format == TSV && r.Column == "" && r.ValueColumn == "":
		return r.readPairs()
	default:
		return r.readTable()
	}
}

func (r *reader) finish(err error) (Report, error) {
	r.warnOfFence()
	r.warnOfDoubts()
	r.report.Format = r.Format
	return r.report, err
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
	r.report.Warnings = append(r.report.Warnings, r.errorf(line, format, args...).Error())
}

func (r *reader) notef(format string, args ...any) {
	r.report.Notes = append(r.report.Notes, r.name+": "+fmt.Sprintf(format, args...))
}

// count puts a number before a noun that takes a plain s.
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
