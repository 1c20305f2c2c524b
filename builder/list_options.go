package builder

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/source/list"
)

// A Format is the layout of a source.
type Format string

// The formats that a file's extension stands for. Each value is that extension.
const (
	// Text has a key on each line.
	Text Format = list.Text
	// TSV has a key on each line, and then maybe a tab and a value.
	TSV Format = list.TSV
	// CSV is a table, as spreadsheets save it.
	CSV Format = list.CSV
	// JSON is an array of keys, an object of key to value, or a table: an array
	// of objects or of arrays.
	JSON Format = list.JSON
	// JSONL is JSON Lines: a key or a table's row on each line.
	JSONL Format = list.JSONL
	// TOML is a dialect.
	TOML Format = "toml"
)

// The formats that are known by their content, where that is unmistakable.
const (
	// Hosts is a hosts file. Its names are the keys, but for localhost and its like.
	Hosts Format = list.Hosts
	// Adblock is a list of filters. Each "||name^" is a key, and each "@@||name^"
	// an allowed phrase.
	Adblock Format = list.Adblock
	// Hunspell is a .dic file. Its stems are the keys; affixes are not applied.
	Hunspell Format = list.Hunspell
)

var (
	formatsByExtension = []Format{Text, TSV, CSV, JSON, JSONL, TOML}
	formats            = append([]Format{Hosts, Adblock, Hunspell}, formatsByExtension...)
)

// FormatOf returns the format that a file's extension stands for, in any case,
// or "". It looks past the extension of a compressor, as in "words.tsv.gz".
func FormatOf(name string) Format {
	format := Format(strings.TrimPrefix(filepath.Ext(list.PlainName(name)), "."))
	if format == "ndjson" {
		return JSONL
	}
	if !slices.Contains(formatsByExtension, format) {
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
	// Format overrides the extension and the content. If it is empty, a .txt
	// may turn out to be Hosts, Adblock or Hunspell. So may a source whose name
	// does not tell; but that is a table when a column or delimiter is chosen,
	// TSV when a line has a tab within it, and otherwise Text. Choosing Text
	// also ends the warnings about lines that look like more than keys.
	Format Format
	// Encoding names the encoding of a source without a byte-order mark, such
	// as "windows-1252". Empty means UTF-8.
	Encoding string
	// Column chooses the keys' column of a table, by its number from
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
	// CommentLines marks lines to leave out, and cuts no others. It may hold
	// several markers with spaces between them, as in "# //".
	CommentLines string
	// DelimiterText takes the place of Delimiter, and may be any text, such as
	// "->". The word "space" stands for any run of spaces and tabs.
	DelimiterText string
	// Footer is the number of rows to leave out at the bottom of a table. At
	// zero, a row that is surely a total is left out and a doubtful one is kept,
	// each with a warning. A negative number says that there is no footer.
	Footer int
	// Allow reads the list's keys as allowed phrases; see [Builder.Allow].
	Allow bool
	// ExactCase keeps a Hosts or Adblock list from making the pack's case
	// [format.ASCII], as it does if neither [Options] nor a dialect sets one.
	ExactCase bool
}

func (o *ListOptions) check() error {
	switch {
	case o.Format != "" && !slices.Contains(formats, o.Format):
		return fmt.Errorf("unknown format %q: use txt, tsv, csv, json, jsonl, hosts, adblock, hunspell or toml (trie-pack also reads xlsx)", o.Format)
	case o.Delimiter != 0 && !strings.ContainsRune(list.Delimiters, o.Delimiter):
		return fmt.Errorf("unknown delimiter %q: use a comma, a semicolon, a tab or |, or set DelimiterText", o.Delimiter)
	case o.Delimiter != 0 && o.DelimiterText != "":
		return errors.New("set either Delimiter or DelimiterText")
	case strings.ContainsAny(o.DelimiterText, "\r\n") || !utf8.ValidString(o.DelimiterText):
		return fmt.Errorf("the delimiter %q must be UTF-8 without a line end", o.DelimiterText)
	case o.Header > HeaderAbsent:
		return fmt.Errorf("unknown Header %d", o.Header)
	case o.Header == HeaderAbsent && (list.IsName(o.Column) || list.IsName(o.ValueColumn)):
		return errors.New("a table without a header has no column names: choose columns by number")
	case strings.TrimSpace(o.Comment) != o.Comment:
		return fmt.Errorf("the comment marker %q must not start or end with a space", o.Comment)
	}
	return nil
}

func (o *ListOptions) forReader(name string) list.Options {
	options := list.Options{
		Format: string(cmp.Or(o.Format, FormatOf(name))), ByName: o.Format == "",
		Column: o.Column, ValueColumn: o.ValueColumn, Header: list.Header(o.Header), Footer: o.Footer,
		Delimiter: o.DelimiterText, Comment: o.Comment, CommentLines: o.CommentLines, Raw: o.Raw,
	}
	if o.Delimiter != 0 {
		options.Delimiter = string(o.Delimiter)
	}
	return options
}
