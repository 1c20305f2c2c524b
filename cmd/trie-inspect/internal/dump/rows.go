package dump

import (
	"iter"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/flat"
)

// Row is some elements of a field, decoded.
type Row struct {
	Offset, Size int
	// Index is that of the row's first element. In a string it counts bytes.
	Index int
	Text  string
}

// Rows decodes one of the file's fields.
func (f File) Rows(field flat.Field) iter.Seq[Row] {
	if field.Size == 0 {
		return func(func(Row) bool) {}
	}
	if isString(field) {
		return f.stringRows(field)
	}
	size := field.Size / field.Count
	perRow, text := 1, f.decoder(field)
	if text == nil {
		perRow = f.elementsPerRow(field)
		text = func(first int) string { return join(field, first, min(first+perRow, field.Count)) }
	}
	return func(yield func(Row) bool) {
		for i := 0; i < field.Count && yield(Row{field.Offset + i*size, min(perRow, field.Count-i) * size, i, text(i)}); i += perRow {
		}
	}
}

func (f File) bytesOf(field flat.Field) []byte { return f.Pack.Bytes[field.Offset:][:field.Size] }

func (f File) stringRows(field flat.Field) iter.Seq[Row] {
	const width = 64
	return func(yield func(Row) bool) {
		text := f.bytesOf(field)
		for i := 0; i < len(text); {
			end := min(i+width, len(text))
			for limit := end + 3; end < min(limit, len(text)) && text[end]&0xc0 == 0x80; {
				end++ // Keep a character whole.
			}
			if !yield(Row{field.Offset + i, end - i, i, show.Quoted(text[i:end])}) {
				return
			}
			i = end
		}
	}
}

func (f File) elementsPerRow(field flat.Field) int {
	const rowBytes, most = 64, 16
	classes := int(f.Pack.Lexer.ClassCount)
	switch {
	case strings.HasPrefix(field.Item(0), "{"):
		return 1
	case anatomy.Path(field) == "lexer.transitions" && 0 < classes && classes <= field.Count:
		return classes // One state a row.
	}
	return min(most, max(rowBytes/(field.Size/field.Count), 1))
}

func join(field flat.Field, first, end int) string {
	items := make([]string, 0, end-first)
	for i := first; i < end; i++ {
		items = append(items, field.Item(i))
	}
	return strings.Join(items, " ")
}

// decoder returns a function that explains element i of a field, or nil if its
// plain values say enough.
func (f File) decoder(field flat.Field) func(i int) string {
	if decode := f.looseDecoder(field); decode != nil {
		return decode
	}
	switch anatomy.Path(field) {
	case "header":
		return f.header
	case "trie.nodes":
		return f.node
	case "trie.sets":
		return f.byteSet
	case "trie.labels":
		return f.label
	case "words.chars":
		return codePoints(f.Pack.Words.Chars)
	case "words.solo":
		return codePoints(f.Pack.Words.Solo)
	case "lexer.rules":
		return func(i int) string { return f.rule(i) + "  " + field.Item(i) }
	case "lexer.dispatch":
		return f.dispatch
	case "lexer.stateful.modes":
		return f.mode
	case "lexer.stateful.actions":
		return f.action
	}
	if field.Name != "offsets" {
		return nil
	}
	text := slices.IndexFunc(f.Fields, func(other flat.Field) bool { return other.Section == field.Section && other.Name == "text" })
	if text < 0 {
		return nil
	}
	return poolEntries(f.bytesOf(f.Fields[text]), f.bytesOf(field))
}
