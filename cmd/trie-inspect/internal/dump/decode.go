package dump

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

const outOfRange = "(out of range)"

func (f File) header(int) string {
	h := f.Pack.Header
	return fmt.Sprintf("checksum %s, features %#x, length %d, version %d", anatomy.Checksum(f.Pack), h.Features, h.Length, h.Version)
}

func (f File) node(i int) string {
	node := f.Pack.Trie.Nodes[i]
	switch node.Kind() {
	case trie.Leaf:
		key := outOfRange
		if text, ok := anatomy.StringAt(&f.Pack.Keys.Folded, node.Index()); ok {
			key = show.Brief(text)
		}
		return fmt.Sprintf("leaf: key %d %s, lines +%d, columns +%d", node.Index(), key, node.Delta().Lines(), node.Delta().Columns())
	case trie.Path:
		return fmt.Sprintf("path: label %d %s -> node %d", node.Index(), f.labelText(node.Index()), node.Link)
	}
	fork := fmt.Sprintf("fork: set %d %s -> nodes from %d", node.Index(), f.byteSet(node.Index()), node.FirstChild())
	if node.Kind() == trie.KeyFork {
		fork += fmt.Sprintf("; a key ends here, in node %d", node.Link)
	}
	return fork
}

func (f File) byteSet(i int) string {
	if i >= len(f.Pack.Trie.Sets) {
		return outOfRange
	}
	return show.ByteSet(func(b byte) bool {
		_, ok := f.Pack.Trie.Sets[i].Rank(b)
		return ok
	})
}

func (f File) label(i int) string {
	label := f.Pack.Trie.Labels[i]
	return fmt.Sprintf("pool offset %d, length %d: %s", label.Offset, label.Length, f.labelText(i))
}

func (f File) labelText(i int) string {
	if i >= len(f.Pack.Trie.Labels) {
		return outOfRange
	}
	label := f.Pack.Trie.Labels[i]
	return excerpt(f.Pack.Keys.Folded.Text, int64(label.Offset), int64(label.Offset)+int64(label.Length))
}

func excerpt(text []byte, start, end int64) string {
	if start > end || end > int64(len(text)) {
		return outOfRange
	}
	return show.Brief(text[start:end])
}

func (f File) rule(i int) string {
	l := &f.Pack.Lexer
	return fmt.Sprintf("%s: %s  FIRST %s", anatomy.RuleName(l, i), anatomy.RuleSource(l, i), anatomy.FirstSet(l, i))
}

func (f File) mode(i int) string { return anatomy.Mode(&f.Pack.Lexer, i) }

func (f File) action(i int) string {
	l := &f.Pack.Lexer
	return anatomy.RuleName(l, i) + ": " + cmp.Or(anatomy.Effect(l, i), "nothing")
}

func (f File) dispatch(i int) string {
	if i > 0xff {
		return outOfRange
	}
	action := strings.Join(anatomy.Action(&f.Pack.Lexer, byte(i)), ", ")
	return fmt.Sprintf("%-4s -> %s", show.Byte(byte(i)), cmp.Or(action, "error"))
}

func codePoints(ranges keys.Ranges) func(int) string {
	return func(i int) string { return fmt.Sprintf("U+%04X-U+%04X", ranges[i].Low, ranges[i].High) }
}

// poolEntries shows each offset of a string pool with the string that starts there.
func poolEntries(text, offsets []byte) func(int) string {
	const size = 4
	at := func(i int) int64 { return int64(binary.LittleEndian.Uint32(offsets[i*size:])) }
	return func(i int) string {
		if (i+2)*size > len(offsets) {
			return fmt.Sprintf("%d (the end)", at(i))
		}
		return fmt.Sprintf("%d %s", at(i), excerpt(text, at(i), at(i+1)))
	}
}
