// Package results formats matches and tokens. A scan may print billions, so
// nothing here allocates per result or goes through package fmt.
package results

import (
	"strconv"
	"strings"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/scan"
)

// Format prints the results of one source.
type Format struct {
	json  bool
	style cli.Style
	// lead starts each result: "file:", or an object with its file member.
	lead []byte

	// place is the lead and a line's number, kept since results share lines.
	place []byte
	line  int64

	value []byte
	kinds []string // by number, ready to print

	matchOn, matchOff string
}

// NewFormat returns the format for a source.
func NewFormat(name string, json bool, style cli.Style) *Format {
	f := &Format{json: json, style: style, lead: []byte(style.Paint(cli.Magenta, style.Text(name)) + ":")}
	if json {
		f.lead = show.StartObject(nil).String("file", name)
	}
	f.matchOn, f.matchOff, _ = strings.Cut(style.Paint(cli.Red, " "), " ")
	return f
}

// Match appends a match.
func (f *Format) Match(dst []byte, pack *scan.Pack, m *scan.StreamMatch) []byte {
	var hasValue bool
	f.value, hasValue = pack.AppendValue(f.value[:0], m.Key)
	if f.json {
		o := show.Object(append(dst, f.lead...)).Int("key", int64(m.Key)).Text("text", m.Text).Optional("value", f.value, hasValue)
		return endWithSpan(o, m.Start, m.End, m.Line, m.Column)
	}
	dst = append(f.position(dst, m.Line, m.Column), f.matchOn...)
	dst = append(cli.AppendVisible(dst, m.Text), f.matchOff...)
	if hasValue {
		dst = cli.AppendVisible(append(dst, '\t'), f.value)
	}
	return append(dst, '\n')
}

// Token appends a token. All tokens of one Format must come from one pack.
func (f *Format) Token(dst []byte, pack *scan.Pack, t *scan.StreamToken) []byte {
	kind := f.kind(pack, t.Kind)
	if f.json {
		o := show.Object(append(append(dst, f.lead...), kind...)).Text("text", t.Text)
		if t.Key >= 0 {
			o = o.Int("key", int64(t.Key))
		}
		return endWithSpan(o, t.Start, t.End, t.Line, t.Column)
	}
	dst = append(f.position(dst, t.Line, t.Column), kind...)
	return append(show.AppendQuoted(dst, t.Text), '\n')
}

// Count appends a source's number of results. Alone, plain output is just the number.
func (f *Format) Count(dst []byte, count int64, alone bool) []byte {
	if f.json {
		return show.Object(append(dst, f.lead...)).Int("count", count).End()
	}
	if !alone {
		dst = append(dst, f.lead...)
	}
	return append(strconv.AppendInt(dst, count, 10), '\n')
}

func endWithSpan(o show.Object, start, end, line, column int64) []byte {
	return o.Int("start", start).Int("end", end).Int("line", line).Int("column", column).End()
}

func (f *Format) position(dst []byte, line, column int64) []byte {
	if line != f.line {
		f.line, f.place = line, append(strconv.AppendInt(append(f.place[:0], f.lead...), line, 10), ':')
	}
	return append(strconv.AppendInt(append(dst, f.place...), column, 10), ':', ' ')
}

func (f *Format) kind(pack *scan.Pack, kind scan.Kind) string {
	if int(kind) >= len(f.kinds) {
		f.kinds = append(f.kinds, make([]string, int(kind)+1-len(f.kinds))...)
	}
	if f.kinds[kind] != "" {
		return f.kinds[kind]
	}
	switch name := pack.KindName(kind); {
	case f.json:
		f.kinds[kind] = string(show.Object(nil).String("kind", name))
	case kind == scan.ErrorKind:
		f.kinds[kind] = f.style.Paint(cli.Red, cli.Visible(name)) + " "
	default:
		f.kinds[kind] = f.style.Paint(cli.Cyan, cli.Visible(name)) + " "
	}
	return f.kinds[kind]
}
