package search

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/tables"
)

// prefix is a key that starts a text.
type prefix struct{ leaf, length uint32 }

// prefixes is the keys that start a text, shortest first.
type prefixes struct {
	count int
	found [16]prefix
}

// walk is the fast twin of tables.Walk. It keeps its state in registers and
// never decodes a character on the way. It reports false for what it leaves to
// its twin: the text's end, a character that needs folding, or too many keys.
func (k *prefixes) walk(p *tables.Pack, text []byte) bool {
	nodes, sets := p.Trie.Nodes, p.Trie.Sets
	count, at := 0, 0
	for i := uint32(0); int(i) < len(nodes) && at < len(text) && count < len(k.found); {
		node := nodes[i]
		if node.Kind() >= tables.Fork {
			// Writing the entry whether or not a key ends here saves a branch.
			k.found[count] = prefix{node.Link, uint32(at)}
			count += int(node.Kind() & 1)
			rank, ok := sets[node.Index()].Rank(p.Fold.Bytes[text[at]])
			if !ok {
				k.count = count
				return isTrueMiss(&p.Fold, text, at)
			}
			i, at = node.FirstChild()+rank, at+1
			continue
		}
		var want []byte
		if node.Kind() == tables.Path {
			want = p.Label(node)
		} else if want = p.Keys.Folded.At(node.Index()); at <= len(want) {
			want = want[at:]
		} else {
			return false
		}
		if len(text)-at < len(want)+8 || cap(want) < len(want)+8 {
			return false
		}
		same := commonLength(text[at:], want, p.Fold.Case)
		at += same
		k.count = count
		if same < len(want) {
			return isTrueMiss(&p.Fold, text, at)
		}
		if node.Kind() == tables.Leaf {
			k.found[count] = prefix{i, uint32(at)}
			k.count++
			return true
		}
		i = node.Link
	}
	return false
}

// isTrueMiss reports whether text[at], which leads nowhere as it stands, is
// already folded. The characters before it are, since they matched.
func isTrueMiss(fold *tables.Fold, text []byte, at int) bool {
	return fold.Case != format.Unicode || text[at] < utf8.RuneSelf || !foldsAway(fold, text, at)
}

// commonLength returns how much of want starts text, with A to Z folded unless
// case matters. It reads whole words: text has 8 bytes to spare, and want the
// capacity for 8 more.
func commonLength(text, want []byte, mode format.Case) int {
	// Where nothing folds, the place of a difference does not matter.
	if len(want) > 32 && mode == format.Exact {
		if string(text[:len(want)]) == string(want) {
			return len(want)
		}
		return 0
	}
	for i := 0; i < len(want); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		if mode != format.Exact {
			word = lowerASCII(word)
		}
		if differs := word ^ binary.LittleEndian.Uint64(want[i:i+8]); differs != 0 {
			return min(i+bits.TrailingZeros64(differs)/8, len(want))
		}
	}
	return len(want)
}

func lowerASCII(word uint64) uint64 {
	low := word &^ highBits
	upper := (low + (0x80-'A')*lowBits) &^ (low + (0x80-'Z'-1)*lowBits) &^ word & highBits
	return word | upper>>2
}
