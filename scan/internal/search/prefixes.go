package search

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

// prefix is a key that starts a text.
type prefix struct{ leaf, length uint32 }

// prefixes is the keys that start a text, shortest first.
type prefixes struct {
	count int
	// steps is what the last walk cost.
	steps int
	found [16]prefix
}

// walk is the fast twin of trie.Walk. It keeps its state in registers and
// never decodes a character on the way. It reports false for what it leaves to
// its twin: the text's end, a character that needs folding, or too many keys.
func (k *prefixes) walk(p *section.Pack, text []byte, open bool) bool {
	k.steps = 0
	for node, at := uint32(0), 0; ; {
		var arrived bool
		from := at
		node, at, arrived = k.passForks(p, text, node, at)
		if k.steps += at - from + 1; !arrived {
			return at < len(text) && k.count < len(k.found) && isTrueMiss(&p.Fold, text, at)
		}
		want, ok := edge(p, p.Trie.Nodes[node], at)
		if !ok {
			return false
		}
		same := commonLength(text[at:], want, &p.Fold)
		at, k.steps = at+same, k.steps+same/8
		if same < len(want) {
			return at == len(text) && !open || at < len(text) && isTrueMiss(&p.Fold, text, at)
		}
		if p.Trie.Nodes[node].Kind() == trie.Leaf {
			k.found[k.count] = prefix{node, uint32(at)}
			k.count++
			return true
		}
		node = p.Trie.Nodes[node].Link
	}
}

// passForks follows text[at:] from node i, and reports whether it came to a node
// that is no fork with room for another key. Starting at the root forgets the
// keys of the last walk.
func (k *prefixes) passForks(p *section.Pack, text []byte, i uint32, at int) (uint32, int, bool) {
	nodes, sets, count := p.Trie.Nodes, p.Trie.Sets, uint(k.count)
	if i == 0 {
		count = 0
	}
	arrived := false
	for uint(i) < uint(len(nodes)) && uint(at) < uint(len(text)) && count < uint(len(k.found)) {
		node := nodes[i]
		if node.Kind() < trie.Fork {
			arrived = true
			break
		}
		// Writing the entry whether or not a key ends here saves a branch.
		k.found[count] = prefix{node.Link, uint32(at)}
		count += uint(node.Kind() & 1)
		rank, ok := sets[node.Index()].Rank(p.Fold.Bytes[text[at]])
		if !ok {
			break
		}
		i, at = node.FirstChild()+rank, at+1
	}
	k.count = int(count)
	return i, at, arrived
}

// edge returns the bytes that a path or a leaf wants after depth bytes, if they
// can be read in whole words. Only Verify proves that they always can.
func edge(p *section.Pack, node trie.Node, depth int) (want []byte, ok bool) {
	if node.Kind() == trie.Path {
		want, depth = p.Label(node), 0
	} else {
		want = p.Keys.Folded.At(node.Index())
	}
	if depth > len(want) || cap(want) < len(want)+8 {
		return nil, false
	}
	return want[depth:], true
}

// isTrueMiss reports whether text[at], which leads nowhere as it stands, is
// already folded. The characters before it are, since they matched.
func isTrueMiss(fold *keys.Fold, text []byte, at int) bool {
	return fold.Case != format.Unicode || text[at] < utf8.RuneSelf || !foldsAway(fold, text, at)
}

// commonLength returns how much of want starts text, with A to Z folded unless
// case matters. It reads whole words: want has the capacity for 8 more bytes.
func commonLength(text, want []byte, fold *keys.Fold) int {
	i := 0
	for ; i < len(want) && i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		if fold.Case != format.Exact {
			word = lowerASCII(word)
		}
		if differs := word ^ binary.LittleEndian.Uint64(want[i:i+8]); differs != 0 {
			return min(i+bits.TrailingZeros64(differs)/8, len(want))
		}
	}
	for i < len(want) && i < len(text) && fold.Bytes[text[i]] == want[i] {
		i++
	}
	return min(i, len(want))
}

func lowerASCII(word uint64) uint64 {
	low := word &^ highBits
	upper := (low + (0x80-'A')*lowBits) &^ (low + (0x80-'Z'-1)*lowBits) &^ word & highBits
	return word | upper>>2
}
