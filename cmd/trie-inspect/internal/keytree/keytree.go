// Package keytree shows a pack's trie as people read it: with runs of bytes
// joined, and forking only between characters, where the stored trie forks
// between bytes.
package keytree

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// Branch is the keys that share a prefix.
type Branch struct {
	// Prefix is folded, and ends with Label, the part past the parent's prefix.
	Prefix, Label []byte
	// Keys holds their ids, in byte order.
	Keys []int

	folded *keys.Strings
}

// Root returns the keys that start with prefix under the pack's case.
func Root(p *section.Pack, prefix string) Branch {
	folded := p.Fold.Append(nil, []byte(prefix))
	root := Branch{Prefix: folded, Label: folded, folded: &p.Keys.Folded}
	if node, _, ok := p.NodeBelow(folded); ok {
		p.Trie.KeysBelow(node, func(id int) bool {
			root.Keys = append(root.Keys, id)
			return true
		})
	}
	// Only a deep check proves that a trie's keys lie in order and where they
	// belong. Children relies on both.
	root.Keys = slices.DeleteFunc(root.Keys, func(id int) bool { return !bytes.HasPrefix(root.folded.At(id), folded) })
	compare := func(a, b int) int { return bytes.Compare(root.folded.At(a), root.folded.At(b)) }
	if !slices.IsSortedFunc(root.Keys, compare) {
		slices.SortFunc(root.Keys, compare)
	}
	return root
}

// Key returns the id of the key that is the branch's prefix, if there is one.
func (b Branch) Key() (int, bool) {
	if len(b.Keys) == 0 || len(b.folded.At(b.Keys[0])) > len(b.Prefix) {
		return -1, false
	}
	return b.Keys[0], true
}

// Below returns the ids of the keys that are longer than the branch's prefix.
func (b Branch) Below() []int {
	return b.Keys[sort.Search(len(b.Keys), func(i int) bool { return len(b.folded.At(b.Keys[i])) > len(b.Prefix) }):]
}

// Children yields a branch for each character that follows the prefix.
func (b Branch) Children(yield func(Branch) bool) {
	for rest := b.Below(); len(rest) > 0; {
		first := b.folded.At(rest[0])
		_, size := utf8.DecodeRune(first[len(b.Prefix):])
		start := first[:len(b.Prefix)+size]
		count := sort.Search(len(rest), func(i int) bool { return !bytes.HasPrefix(b.folded.At(rest[i]), start) })
		prefix := first[:len(start)+sharedLength(first[len(start):], b.folded.At(rest[count-1])[len(start):])]
		if !yield(Branch{Prefix: prefix, Label: prefix[len(b.Prefix):], Keys: rest[:count], folded: b.folded}) {
			return
		}
		rest = rest[count:]
	}
}

// sharedLength returns the length of the whole characters that start both a and b.
func sharedLength(a, b []byte) int {
	n := 0
	for n < len(a) {
		_, size := utf8.DecodeRune(a[n:])
		if !bytes.HasPrefix(b[n:], a[n:n+size]) {
			break
		}
		n += size
	}
	return n
}
