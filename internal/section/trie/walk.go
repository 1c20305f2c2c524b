package trie

import (
	"bytes"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// Hit is a key that starts a text.
type Hit struct {
	Key int
	// Length counts bytes of the text, which folding may make more or fewer
	// than the key's.
	Length int
	Delta  Delta
}

// Walk finds the keys that start a text, shortest first. Its zero value is
// ready; every call of Next must get the same pack, and the same text or a longer one.
type Walk struct {
	// Starved is set when the text ended where a longer key might still match.
	// Given more text, the walk goes on from where it stands.
	Starved bool

	done  bool
	node  uint32
	depth int // bytes of folded key passed
	pos   int // bytes of text read
	// entered is the depth at which the walk came to node.
	entered int
	// pending holds the bytes of a folded character that are yet to be matched,
	// the next one lowest.
	pending uint32
	// resumed is set when the key that ends at node has been returned.
	resumed bool
}

// Node returns the node at or below which lie all keys that the walk can still find.
func (w *Walk) Node() uint32 { return w.node }

// Depth returns how many bytes of folded key the walk has matched.
func (w *Walk) Depth() int { return w.depth }

// Next returns the next longer key.
func (w *Walk) Next(p *Index, text []byte) (Hit, bool) {
	nodes := p.Trie.Nodes
	w.Starved = false
	for !w.done && int(w.node) < len(nodes) {
		node := nodes[w.node]
		switch node.Kind() {
		case Leaf:
			// Only validate.Verify proves that a leaf's key is as long as its depth.
			key := p.Keys.Folded.At(node.Index())
			if w.depth > len(key) || !w.consume(&p.Fold, text, key[w.depth:]) {
				return w.stop()
			}
			w.done = true
			return Hit{node.Index(), w.pos, node.Delta()}, true
		case Path:
			if !w.consume(&p.Fold, text, p.Label(node)[w.depth-w.entered:]) {
				return w.stop()
			}
			w.node, w.entered = node.Link, w.depth
		default:
			if node.Kind() == KeyFork && !w.resumed {
				w.resumed = true
				// Only validate.Verify proves that this is a leaf, and that no
				// key is empty.
				if leaf := nodes[node.Link]; leaf.Kind() == Leaf && w.pos > 0 {
					return Hit{leaf.Index(), w.pos, leaf.Delta()}, true
				}
			}
			b, ok := w.nextByte(&p.Fold, text)
			rank, found := p.Trie.Sets[node.Index()].Rank(b)
			if !ok || !found {
				return w.stop()
			}
			w.depth++
			w.node, w.entered, w.resumed = node.FirstChild()+rank, w.depth, false
		}
	}
	return Hit{}, false
}

// stop ends the walk, unless more text could take it further.
func (w *Walk) stop() (Hit, bool) {
	w.done = !w.Starved
	return Hit{}, false
}

// consume matches the next bytes of the text against folded bytes.
func (w *Walk) consume(fold *keys.Fold, text, want []byte) bool {
	if fold.Case == format.Exact && bytes.HasPrefix(text[w.pos:], want) {
		w.pos, w.depth = w.pos+len(want), w.depth+len(want)
		return true
	}
	for _, wanted := range want {
		if b, ok := w.nextByte(fold, text); !ok || b != wanted {
			return false
		}
		w.depth++
	}
	return true
}

// nextByte returns the next byte of the folded text.
func (w *Walk) nextByte(fold *keys.Fold, text []byte) (byte, bool) {
	if w.pending != 0 {
		b := byte(w.pending)
		w.pending >>= 8
		return b, true
	}
	if w.pos >= len(text) {
		w.Starved = true
		return 0, false
	}
	b := text[w.pos]
	if b >= utf8.RuneSelf && fold.Case == format.Unicode {
		return w.foldCharacter(fold, text[w.pos:])
	}
	w.pos++
	return fold.Bytes[b], true
}

func (w *Walk) foldCharacter(fold *keys.Fold, rest []byte) (byte, bool) {
	r, size := utf8.DecodeRune(rest)
	if size == 1 {
		// No key holds an invalid byte, but more text may complete this one.
		w.Starved = !utf8.FullRune(rest)
		return 0, false
	}
	var folded [utf8.UTFMax]byte
	utf8.EncodeRune(folded[:], fold.Rune(r))
	w.pos += size
	w.pending = uint32(folded[1]) | uint32(folded[2])<<8 | uint32(folded[3])<<16
	return folded[0], true
}

// LongestInTrie returns the longest key that starts text.
func (p *Index) LongestInTrie(text []byte) (longest Hit, found bool) {
	var walk Walk
	for {
		hit, ok := walk.Next(p, text)
		if !ok {
			return longest, found
		}
		longest, found = hit, true
	}
}
