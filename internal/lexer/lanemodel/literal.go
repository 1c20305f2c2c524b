package lanemodel

import (
	"encoding/binary"

	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/trie"
)

// cursor is a place in the trie. The zero value has fallen off it.
type cursor struct {
	alive bool
	node  uint32
	// depth is the bytes passed, and inLabel those of them in a Path node's label.
	depth, inLabel uint32
	// afterWord is set when a key ends here, in a word character.
	afterWord bool
}

func (c cursor) appendKey(key []byte) []byte {
	key = binary.LittleEndian.AppendUint32(key, c.node)
	key = binary.LittleEndian.AppendUint32(key, c.depth)
	return appendBool(appendBool(key, c.alive), c.afterWord)
}

// advanceLiteral moves a cursor past c, and returns the key that ends before c. It
// reports false if a key may go on with a character beyond ASCII.
func (m *Model) advanceLiteral(from cursor, c character) (next cursor, match candidate, ok bool) {
	if !from.alive {
		return cursor{}, candidate{}, true
	}
	isWord := m.inClass(m.rules.Word, c)
	if key, ends := m.keyAt(from); ends && (!from.afterWord || !isWord) {
		match = candidate{found: true, rule: lexer.NoRule, kind: m.rules.KeyKind(key), key: key}
	}
	if c.symbol == lexer.High {
		return cursor{}, match, c.foreign || !m.goesOnBeyondASCII(from)
	}
	if next = m.follow(from, m.pack.Fold.Bytes[c.symbol]); next.alive {
		_, ends := m.keyAt(next)
		next.afterWord = ends && isWord
	}
	return next, match, true
}

func (m *Model) goesOnBeyondASCII(from cursor) bool {
	for b := range 256 {
		if (b >= lexer.High || m.foldedFromHigh[b]) && m.follow(from, byte(b)).alive {
			return true
		}
	}
	return false
}

// keyAt returns the key that ends at a cursor.
func (m *Model) keyAt(at cursor) (int, bool) {
	nodes := m.pack.Trie.Nodes
	switch node := nodes[at.node]; node.Kind() {
	case trie.Leaf:
		return node.Index(), int(at.depth) == len(m.pack.Keys.Folded.At(node.Index()))
	case trie.KeyFork:
		return nodes[node.Link].Index(), true
	default:
		return 0, false
	}
}

// follow moves a cursor past a folded byte.
func (m *Model) follow(from cursor, b byte) cursor {
	next := cursor{alive: true, node: from.node, depth: from.depth + 1}
	switch node := m.pack.Trie.Nodes[from.node]; node.Kind() {
	case trie.Leaf:
		key := m.pack.Keys.Folded.At(node.Index())
		next.alive = int(from.depth) < len(key) && key[from.depth] == b
	case trie.Path:
		label := m.pack.Label(node)
		next.alive, next.inLabel = label[from.inLabel] == b, from.inLabel+1
		if int(next.inLabel) == len(label) {
			next.node, next.inLabel = node.Link, 0
		}
	default:
		rank, found := m.pack.Trie.Sets[node.Index()].Rank(b)
		next.alive, next.node = found, node.FirstChild()+rank
	}
	if !next.alive {
		return cursor{}
	}
	return next
}
