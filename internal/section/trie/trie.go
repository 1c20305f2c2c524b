package trie

import (
	"math/bits"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// NodeKind says how to read a Node.
type NodeKind uint32

// The kinds of node.
const (
	// Leaf is one key. What is left of it past this depth lies in the key pool.
	Leaf NodeKind = iota
	// Path is a run of bytes that all keys below it share.
	Path
	// Fork has a child for each byte in its set.
	Fork
	// KeyFork is a Fork at which a key ends. That key's leaf lies before the children.
	KeyFork
)

const indexBits = 30

// Node is a node of the trie.
type Node struct{ Head, Link uint32 }

// NewNode returns a node. Its index is a key id, a label or a set, by its kind.
func NewNode(kind NodeKind, index int, link uint32) Node {
	return Node{uint32(kind)<<indexBits | uint32(index), link}
}

// Kind returns the node's kind.
func (n Node) Kind() NodeKind { return NodeKind(n.Head >> indexBits) }

// Index returns a leaf's key id, a path's label or a fork's set.
func (n Node) Index() int { return int(n.Head & (1<<indexBits - 1)) }

// FirstChild returns the child of a fork's lowest byte.
func (n Node) FirstChild() uint32 { return n.Link + n.Head>>indexBits&1 }

// Delta returns how a leaf's key moves the position.
func (n Node) Delta() Delta { return Delta(n.Link) }

// Delta is the lines that a key ends, and the columns that it takes after them.
type Delta uint32

// Lines returns the number of LFs in the key.
func (d Delta) Lines() int { return int(d >> 16) }

// Columns returns the number of characters after the key's last LF.
func (d Delta) Columns() int { return int(d & 0xffff) }

// DeltaOf returns the delta of a key, which is valid UTF-8 of at most 65,535 bytes.
func DeltaOf(key []byte) Delta {
	var lines, columns Delta
	for _, b := range key {
		if b == '\n' {
			lines, columns = lines+1, 0
		} else if b&0xc0 != 0x80 {
			columns++
		}
	}
	return lines<<16 | columns
}

// ByteSet is the bytes that have a child.
type ByteSet struct {
	Words [4]uint64
	// Below counts the bits in the words before each word.
	Below [4]uint8
	Count uint32
}

// NewByteSet returns the set of the given bits.
func NewByteSet(words [4]uint64) ByteSet {
	set := ByteSet{Words: words}
	for i, word := range words {
		set.Below[i] = uint8(set.Count)
		set.Count += uint32(bits.OnesCount64(word))
	}
	return set
}

// Rank returns how many bytes of the set are below b, and whether b is in it.
func (s *ByteSet) Rank(b byte) (uint32, bool) {
	upToB := s.Words[b>>6] << (63 - b&63)
	return uint32(s.Below[b>>6]) + uint32(bits.OnesCount64(upToB<<1)), int64(upToB) < 0
}

// All yields the bytes of the set in ascending order.
func (s *ByteSet) All(yield func(byte) bool) {
	for i, word := range s.Words {
		for ; word != 0; word &= word - 1 {
			if !yield(byte(i*64 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// Label is a slice of the folded key pool.
type Label struct{ Offset, Length uint32 }

// Trie is the byte trie of the folded keys. Nodes lie breadth first from the
// root; a pack without keys has none.
type Trie struct {
	Nodes  []Node
	Sets   []ByteSet
	Labels []Label
}

// Index is a vocabulary with its trie, whose leaves and labels point into it.
type Index struct {
	keys.Vocabulary
	Trie Trie
}

// Label returns the bytes of a Path node.
func (p *Index) Label(path Node) []byte {
	label := p.Trie.Labels[path.Index()]
	return p.Keys.Folded.Text[label.Offset:][:label.Length]
}

// Children returns the nodes right below a node, as a range of Nodes.
func (t *Trie) Children(n Node) (first, end uint32) {
	switch n.Kind() {
	case Leaf:
		return 0, 0
	case Path:
		return n.Link, n.Link + 1
	default:
		return n.Link, n.FirstChild() + t.Sets[n.Index()].Count
	}
}

// Read views the trie.
func Read(t flat.Table) Trie {
	return Trie{
		Nodes:  flat.Vector[Node](t, 0, "nodes"),
		Sets:   flat.Vector[ByteSet](t, 1, "sets"),
		Labels: flat.Vector[Label](t, 2, "labels"),
	}
}
