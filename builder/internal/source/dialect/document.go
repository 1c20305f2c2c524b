package dialect

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/triepack/triepack/builder/internal/source/text"
)

// maxNesting bounds the recursion over arrays and inline tables. A dialect needs four levels.
const maxNesting = 100

// documentReader follows the brackets, commas and keys of a TOML document. The library's stable API
// forgets lines and document order, and takes quadratic time over a large table, so it gets the
// document in pieces: it decodes each string and scalar, and words each syntax error.
//
// A method that returns false has met bad syntax, which ends the reading.
type documentReader struct {
	Mistakes
	source   []byte
	at       int
	newlines []int // offsets
	nesting  int
}

// readDocument parses TOML.
func readDocument(source []byte) (*value, Mistakes) {
	r := documentReader{source: source}
	for offset, b := range source {
		if b == '\n' {
			r.newlines = append(r.newlines, offset)
		}
	}
	root := &value{kind: tableKind}
	for table := root; r.at < len(source); {
		start, ok := r.at, true
		r.skipBlanks()
		switch {
		case r.take("[["):
			table, ok = r.arrayHeader(root)
		case r.take("["):
			table, ok = r.define(root, byHeader)
			ok = ok && r.take("]")
		case r.at < len(source) && !r.atAny("#\r\n"):
			ok = r.assign(table)
		}
		if !ok || !r.skipComment() || !r.takeNewline() && r.at < len(source) {
			r.reportSyntax(start)
			break
		}
	}
	return root, r.Mistakes
}

// reportSyntax has the library say what is wrong with the expression at start.
func (r *documentReader) reportSyntax(start int) {
	if r.nesting > maxNesting {
		r.Addf(r.line(), "past the limit of %d nested arrays and tables", maxNesting)
		return
	}
	bad, ok := errors.AsType[*toml.DecodeError](toml.Unmarshal(r.source[start:], new(map[string]any)))
	if !ok {
		r.Addf(r.line(), "bad TOML")
		return
	}
	row, column := bad.Position()
	r.at = start
	line := min(r.line()+row-1, len(r.newlines)+1)
	if line > 1 {
		r.at = r.newlines[line-2] + 1
	}
	culprit := r.source[min(r.at+column-1, len(r.source)):]
	r.Addf(line, "bad TOML: %s", strings.TrimPrefix(text.NameCulprit(bad, culprit), "toml: "))
}

func (r *documentReader) arrayHeader(root *value) (table *value, ok bool) {
	array, ok := r.define(root, byArrayHeader)
	if !ok {
		return nil, false
	}
	table = &value{key: array.key, line: r.line(), kind: tableKind}
	array.kind, array.children = arrayKind, append(array.children, table)
	return table, r.take("]]")
}

// define reads a dotted key, and returns the value that it names in v.
func (r *documentReader) define(v *value, how definition) (named *value, ok bool) {
	for last, admitted := false, true; !last; {
		key, ok := r.key()
		if !ok {
			return nil, false
		}
		if last = !r.take("."); !admitted {
			continue
		}
		if v.defined == byArrayHeader {
			v = v.children[len(v.children)-1]
		}
		v = v.child(key, r.line())
		if admitted = v.admit(how, last); !admitted {
			r.Addf(r.line(), "bad TOML: %q is already defined on line %d", v.key, v.line)
			v = &value{}
		}
	}
	return v, true
}

// key reads one part of a dotted key, and the blanks around it.
func (r *documentReader) key() (key string, ok bool) {
	r.skipBlanks()
	start := r.at
	if r.atAny(`"'`) {
		r.skipString()
	} else {
		r.skipUntil(" \t.=[]{},#\r\n")
	}
	var decoded map[string]bool
	if r.at == start || toml.Unmarshal(slices.Concat(r.source[start:r.at], []byte("=true")), &decoded) != nil {
		return "", false
	}
	r.skipBlanks()
	for key := range decoded {
		return key, true
	}
	return "", false
}

func (r *documentReader) assign(table *value) bool {
	target, ok := r.define(table, byAssignment)
	if !ok || !r.take("=") {
		return false
	}
	r.skipBlanks()
	return r.fill(target)
}

func (r *documentReader) fill(v *value) bool {
	switch {
	case r.take("{"):
		v.kind = tableKind
		return r.items("}", func() bool { return r.assign(v) })
	case r.take("["):
		v.kind = arrayKind
		return r.items("]", func() bool {
			item := &value{key: v.key, line: r.line()}
			v.children = append(v.children, item)
			return r.fill(item)
		})
	default:
		return r.scalar(v)
	}
}

// items reads what stands between commas, through the closer.
func (r *documentReader) items(closer string, item func() bool) bool {
	if r.nesting++; r.nesting > maxNesting {
		return false
	}
	for mayGoOn := true; r.skipGap(); mayGoOn = r.take(",") {
		if r.take(closer) {
			r.nesting--
			return true
		}
		if !mayGoOn || !item() || !r.skipGap() {
			break
		}
	}
	return false
}

func (r *documentReader) scalar(v *value) bool {
	start := r.at
	if r.atAny(`"'`) {
		r.skipString()
	} else {
		r.skipUntil(",]}#\r\n")
	}
	var decoded struct{ V any }
	if toml.Unmarshal(slices.Concat([]byte("V="), r.source[start:r.at]), &decoded) != nil {
		return false
	}
	switch scalar := decoded.V.(type) {
	case string:
		v.kind, v.text = stringKind, scalar
	case bool:
		v.kind, v.text = boolKind, strconv.FormatBool(scalar)
	case int64:
		v.kind = integerKind
	case float64:
		v.kind = floatKind
	default:
		v.kind = timeKind
	}
	return true
}
