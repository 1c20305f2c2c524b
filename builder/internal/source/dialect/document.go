package dialect

import (
	"errors"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/triepack/triepack/builder/internal/source/text"
)

// value is a TOML value. It is built from the library's parser, because its decoder
// forgets lines and document order, and takes quadratic time over a large table.
type value struct {
	key      string // in its table
	line     int
	kind     unstable.Kind // every kind of table is Table, and an array of tables is Array
	defined  definition
	text     string
	children []*value
	byKey    map[string]*value
}

// definition says how a value came to be, which in TOML decides what may add to it.
type definition uint8

const (
	implied definition = iota // only named on the way to another
	byHeader
	byArrayHeader
	byDottedKey
	byAssignment
)

// child returns the member of a table, which starts as an implied table if it is new.
func (v *value) child(key string, line int) *value {
	if v.byKey == nil {
		v.byKey = map[string]*value{}
	}
	if v.byKey[key] == nil {
		v.byKey[key] = &value{key: key, line: line, kind: unstable.Table}
		v.children = append(v.children, v.byKey[key])
	}
	return v.byKey[key]
}

type documentReader struct {
	Mistakes
	newlines []int // offsets
}

// readDocument parses TOML.
func readDocument(source []byte) (*value, Mistakes) {
	var r documentReader
	for offset, b := range source {
		if b == '\n' {
			r.newlines = append(r.newlines, offset)
		}
	}
	var parser unstable.Parser
	parser.Reset(source)
	root := &value{kind: unstable.Table}
	for table := root; parser.NextExpression(); {
		switch node := parser.Expression(); node.Kind {
		case unstable.Table:
			table, _ = r.define(root, node, byHeader)
		case unstable.ArrayTable:
			array, line := r.define(root, node, byArrayHeader)
			table = &value{key: array.key, line: line, kind: unstable.Table}
			array.kind, array.children = unstable.Array, append(array.children, table)
		default:
			r.assign(table, node)
		}
	}
	if err := parser.Error(); err != nil {
		offset := len(source)
		if bad, ok := errors.AsType[*unstable.ParserError](err); ok {
			// The highlight is a slice of the source, unless it is empty.
			offset = min(offset, cap(source)-cap(bad.Highlight))
		}
		r.Addf(r.lineAt(offset), "bad TOML: %s", text.NameCulprit(err, source[offset:]))
	}
	return root, r.Mistakes
}

func (r *documentReader) lineAt(offset int) int {
	before, _ := slices.BinarySearch(r.newlines, offset)
	return before + 1
}

// define follows the dotted key of a node, and returns the value that it names.
func (r *documentReader) define(v *value, node *unstable.Node, how definition) (named *value, line int) {
	for keys := node.Key(); keys.Next(); {
		if v.defined == byArrayHeader {
			v = v.children[len(v.children)-1]
		}
		line = r.lineAt(int(keys.Node().Raw.Offset))
		v = v.child(string(keys.Node().Data), line)
		if !v.admit(how, keys.IsLast()) {
			r.Addf(line, "bad TOML: %q is already defined on line %d", v.key, v.line)
			return &value{}, line
		}
	}
	return v, line
}

// admit records a use of v in a key, and reports whether TOML allows it.
func (v *value) admit(how definition, last bool) bool {
	before := v.defined
	switch {
	case last && how == byHeader && before == implied:
		v.defined = how
		return true
	case !last && how != byAssignment:
		return before != byAssignment
	case !last:
		how = byDottedKey
	}
	if before == implied && v.children == nil {
		v.defined = how
		return true
	}
	return before == how && (how == byArrayHeader || how == byDottedKey)
}

func (r *documentReader) assign(table *value, keyValue *unstable.Node) {
	target, _ := r.define(table, keyValue, byAssignment)
	r.fill(target, keyValue.Value())
}

func (r *documentReader) fill(v *value, node *unstable.Node) {
	v.kind, v.text = node.Kind, string(node.Data)
	if node.Kind == unstable.InlineTable {
		v.kind = unstable.Table
	}
	for children := node.Children(); children.Next(); {
		child := children.Node()
		if v.kind == unstable.Table {
			r.assign(v, child)
			continue
		}
		item := &value{key: v.key, line: max(v.line, r.lineAt(int(child.Raw.Offset)))} // not every kind of node has a place
		r.fill(item, child)
		v.children = append(v.children, item)
	}
}
