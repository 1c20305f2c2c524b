package dialect

import (
	"errors"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// value is a TOML value. Unlike the library's decoder, it keeps lines and document order.
type value struct {
	key      string // in its table
	line     int
	kind     unstable.Kind // every kind of table is Table, and an array of tables is Array
	text     string
	children []*value
	byKey    map[string]*value
}

// child returns the member of a table, which starts as a table if it is new.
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
	newlines []int // offsets
}

// readDocument parses TOML.
func readDocument(source []byte) (*value, Mistakes) {
	// The decoder finds what the parser alone lets by, such as a key that is set twice.
	if err := toml.Unmarshal(source, &struct{}{}); err != nil {
		line := 1
		if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = bad.Position()
		}
		return nil, Mistakes{{line, errors.New("bad TOML: " + strings.TrimPrefix(err.Error(), "toml: "))}}
	}
	var reader documentReader
	for offset, b := range source {
		if b == '\n' {
			reader.newlines = append(reader.newlines, offset)
		}
	}
	var parser unstable.Parser
	parser.Reset(source)
	root := &value{kind: unstable.Table}
	for table := root; parser.NextExpression(); {
		switch node := parser.Expression(); node.Kind {
		case unstable.Table:
			table, _ = reader.descend(root, node)
		case unstable.ArrayTable:
			array, line := reader.descend(root, node)
			table = &value{key: array.key, line: line, kind: unstable.Table}
			array.kind, array.children = unstable.Array, append(array.children, table)
		default:
			reader.assign(table, node)
		}
	}
	return root, nil
}

func (r documentReader) line(node *unstable.Node) int {
	before, _ := slices.BinarySearch(r.newlines, int(node.Raw.Offset))
	return before + 1
}

// descend follows the dotted key of a node.
func (r documentReader) descend(from *value, node *unstable.Node) (to *value, line int) {
	for keys := node.Key(); keys.Next(); {
		if from.kind == unstable.Array {
			from = from.children[len(from.children)-1]
		}
		line = r.line(keys.Node())
		from = from.child(string(keys.Node().Data), line)
	}
	return from, line
}

func (r documentReader) assign(table *value, keyValue *unstable.Node) {
	target, _ := r.descend(table, keyValue)
	r.fill(target, keyValue.Value())
}

func (r documentReader) fill(v *value, node *unstable.Node) {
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
		item := &value{key: v.key, line: max(v.line, r.line(child))} // not every kind of node has a place
		r.fill(item, child)
		v.children = append(v.children, item)
	}
}
