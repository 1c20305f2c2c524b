// Package dump decodes the fields of a pack, sound or damaged. It trusts nothing
// that they hold.
package dump

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// File is what could be read of a pack.
type File struct {
	Pack   *section.Pack
	Fields []flat.Field
}

// Read salvages data.
func Read(data []byte) File {
	pack, fields := section.Salvage(data)
	length := int64(pack.Header.Length)
	if length <= int64(len(data)) || length > min(format.MaxPackBytes, mostPadding*int64(len(data))) {
		return File{pack, fields}
	}
	// The reader drops a vector whose end is missing. So let it read the file
	// padded to its full length, and then take the padding away.
	padded := make([]byte, length)
	copy(padded, data)
	pack, fields = section.Salvage(padded)
	file := File{Pack: pack}
	for _, field := range fields {
		if field = cutField(field, len(data)); field.Size > 0 {
			file.Fields = append(file.Fields, field)
		}
	}
	cutViews(pack, len(data))
	return file
}

// mostPadding is how many times its size a file is padded to, which keeps a
// small file with a damaged length from taking much memory.
const mostPadding = 1000

func isString(field flat.Field) bool {
	return field.Count == 1 && (field.Name == "text" || field.Item(0)[0] == '"')
}

// cutField keeps the whole elements that lie before end.
func cutField(field flat.Field, end int) flat.Field {
	room := max(end-field.Offset, 0)
	switch {
	case field.Size <= room:
	case isString(field):
		field.Size = room
	default:
		element := field.Size / field.Count
		field.Count = room / element
		field.Size = field.Count * element
	}
	return field
}

// cutViews shortens the views that decoding a field looks things up in.
func cutViews(p *section.Pack, end int) {
	l := &p.Lexer
	for _, pool := range []*keys.Strings{&p.Keys.Folded, &l.Kinds, &l.RuleSources, &l.Escapes, &l.Stateful.ModeNames, &l.Stateful.RuleConditions} {
		cutView(p, &pool.Text, end)
		cutView(p, &pool.Offsets, end)
	}
	cutView(p, &p.Trie.Sets, end)
	cutView(p, &p.Trie.Labels, end)
	cutView(p, &l.Rules, end)
	cutView(p, &l.Stateful.Modes, end)
	cutView(p, &l.Stateful.Actions, end)
	cutView(p, &l.Dispatch, end)
	cutView(p, &l.Alternatives, end)
	p.Bytes = p.Bytes[:end]
}

func cutView[T comparable](p *section.Pack, view *[]T, end int) {
	if len(*view) > 0 {
		element := len(flat.Bytes((*view)[:1]))
		*view = (*view)[:min(len(*view), max(end-flat.OffsetOf(p.Bytes, *view, 0), 0)/element)]
	}
}
