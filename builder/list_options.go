package builder

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/list"
)

// A Format is the layout of a source. Its value is the extension that stands for it.
type Format string

// The formats of a source.
const (
	// Text has a key on each line.
	Text Format = list.Text
	// TSV has a key on each line, and then maybe a tab and a value.
	TSV Format = list.TSV
	// CSV is a table, as spreadsheets save it.
	CSV Format = list.CSV
	// JSON is an array of keys, or an object of key to value.
	JSON Format = list.JSON
	// TOML is a dialect.
	TOML Format = "toml"
)

var formats = []Format{Text, TSV, CSV, JSON, TOML}

// FormatOf returns the format that a file's extension stands for, in any case, or "".
func FormatOf(name string) Format {
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), ".")))
	if !slices.Contains(formats, format) {
		return ""
	}
	return format
}

// Header says whether a table has a row of column names.
type Header uint8

// What may be known about a table's header.
const (
	// HeaderUnknown finds a header by the name of a column, or above a column
	// of numbers. A doubtful row is read as data, with a warning.
	HeaderUnknown = Header(list.HeaderUnknown)
	// HeaderPresent leaves out the header and any title rows above it.
	HeaderPresent = Header(list.HeaderPresent)
	// HeaderAbsent reads every row as data.
	HeaderAbsent = Header(list.HeaderAbsent)
)

// ListOptions say how to read a source. The zero value suits most files, and
// an option that means nothing for a source's format is ignored.
type ListOptions struct {
	// Format overrides the extension. If neither tells, the source is CSV when
	// a column or delimiter is chosen, TSV when a line has a tab within it, and
	// otherwise Text.
	Format Format
	// Encoding names the encoding of a source without a byte-order mark, such
	// as "windows-1252". Empty means UTF-8.
	Encoding string
	// Column chooses the keys' column of a CSV or TSV table, by its number from
	// 1 or by its name in the header, in any case.
	Column string
	// ValueColumn chooses the values' column in the same way.
	ValueColumn string
	// Header matters when no column is chosen by name.
	Header Header
	// Delimiter is what stands between CSV cells: ',', ';', '\t' or '|'.
	// Zero works it out from the table.
	Delimiter rune
	// Comment, such as "#", marks lines to leave out. In Text it also ends a
	// line where it follows a space.
	Comment string
	// Raw keeps the spaces around keys and values.
	Raw bool
}

func (o *ListOptions) check() error {
	switch {
	case o.Format != "" && !slices.Contains(formats, o.Format):
		return fmt.Errorf("unknown format %q: use txt, tsv, csv, json or toml", o.Format)
	case o.Delimiter != 0 && !strings.ContainsRune(list.Delimiters, o.Delimiter):
		return fmt.Errorf("unknown delimiter %q: use a comma, a semicolon, a tab or |", o.Delimiter)
	case o.Header > HeaderAbsent:
		return fmt.Errorf("unknown Header %d", o.Header)
	case o.Header == HeaderAbsent && (list.IsName(o.Column) || list.IsName(o.ValueColumn)):
		return errors.New("a table without a header has no column names: choose columns by number")
	case strings.TrimSpace(o.Comment) != o.Comment:
		return fmt.Errorf("the comment marker %q must not start or end with a space", o.Comment)
	}
	return nil
}

func (o *ListOptions) forReader() list.Options {
	return list.Options{
		Format: string(o.Format), Column: o.Column, ValueColumn: o.ValueColumn,
		Header: list.Header(o.Header), Delimiter: byte(o.Delimiter), Comment: o.Comment, Raw: o.Raw,
	}
}
