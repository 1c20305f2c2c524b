package trie

import (
	"math/bits"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/trie"
)

// Fuzzy is a search for the keys near one word.
type Fuzzy struct {
	automaton
	word []byte
	// stack is explicit because a trie can be as deep as its longest key.
	stack  []visit
	probes probeQueue
	found  []uint32
}

// cursor is the automaton's state after some bytes of a key, which may end
// inside a character.
type cursor struct {
	state
	bytes int32
	// partial holds the first bytes of an unfinished character, and held counts them.
	partial char
	held    uint32
}

// visit is a node that is yet to be searched.
type visit struct {
	cursor
	node uint32
}

var pool = sync.Pool{New: func() any { return new(Fuzzy) }}

// NewFuzzy starts a search for a folded word. The caller must release it.
func NewFuzzy(word []byte) *Fuzzy {
	f := pool.Get().(*Fuzzy)
	f.word = append(f.word[:0], word...)
	f.setWord(word)
	return f
}

// Release gives back the search's memory, its last result included.
func (f *Fuzzy) Release() { pool.Put(f) }

// KeysAt returns the ids of the keys that are exactly so many edits from the
// word, in ascending order. They are valid until the next call.
func (f *Fuzzy) KeysAt(p *trie.Index, edits int) []uint32 {
	f.found, f.stack, f.probes.count = f.found[:0], f.stack[:0], 0
	if len(p.Trie.Nodes) == 0 {
		return nil
	}
	f.enter(p, 0, &cursor{state: f.start(edits)})
	for len(f.stack) > 0 {
		last := len(f.stack) - 1
		v := f.stack[last]
		f.stack = f.stack[:last]
		f.search(p, p.Trie.Nodes[v.node], &v.cursor)
	}
	for f.probes.count > 0 {
		f.advanceProbes(p)
	}
	slices.Sort(f.found)
	return f.found
}

// enter has a node searched later, by the automaton if it is still needed.
func (f *Fuzzy) enter(p *trie.Index, node uint32, c *cursor) {
	if c.held > 0 || f.canEdit(c.state) {
		f.stack = append(f.stack, visit{*c, node})
	} else {
		f.addProbes(p, node, node+1, c.state, c.bytes)
	}
}

// search notes a node's key if it is near, and enters the children that may lead to more.
func (f *Fuzzy) search(p *trie.Index, node trie.Node, c *cursor) {
	switch node.Kind() {
	case trie.Leaf:
		if !mayHaveLength(node, f.length-f.edits, f.length+f.edits) {
			return
		}
		// Only validate.Verify proves that a leaf's key is as long as its depth.
		key := p.Keys.Folded.At(node.Index())
		if int(c.bytes) <= len(key) && f.readAll(c, key[c.bytes:]) && f.takesAllEdits(c.state) {
			f.found = append(f.found, uint32(node.Index()))
		}
	case trie.Path:
		if f.readAll(c, p.Label(node)) {
			f.enter(p, node.Link, c)
		}
	default:
		if f.takesAllEdits(c.state) {
			f.noteOwnKey(p, node)
		}
		f.enterChildren(p, node, c)
	}
}

// mayHaveLength tests a key's count of characters without a read of the key
// pool, which would miss the cache. A leaf has the count unless the key holds an LF.
func mayHaveLength(leaf trie.Node, least, most int) bool {
	delta := leaf.Delta()
	return uint(delta.Columns()-least) <= uint(most-least) || delta.Lines() > 0
}

// noteOwnKey notes the key that ends at a fork, if there is one.
func (f *Fuzzy) noteOwnKey(p *trie.Index, fork trie.Node) {
	// Only validate.Verify proves that a KeyFork links to a leaf.
	if fork.Kind() == trie.KeyFork && p.Trie.Nodes[fork.Link].Kind() == trie.Leaf {
		f.found = append(f.found, uint32(p.Trie.Nodes[fork.Link].Index()))
	}
}

// enterChildren steps the automaton only for the bytes that need it. Every ASCII
// character that no diagonal expects leads to one same state, which mostly has no
// edit left. Then those children are probed, a run of neighbours at a time.
func (f *Fuzzy) enterChildren(p *trie.Index, fork trie.Node, c *cursor) {
	set, first := &p.Trie.Sets[fork.Index()], fork.FirstChild()
	other, own := f.step(c.state, 0), trie.ByteSet{Words: set.Words}
	shared := c.held == 0 && !f.canEdit(other)
	if shared {
		var wanted [4]uint64
		for diagonals := f.heeded(c.state); diagonals != 0; diagonals &= diagonals - 1 {
			expected := f.window(c.state)[bits.TrailingZeros8(diagonals)]
			wanted[byte(expected)>>6] |= 1 << (expected & 63)
		}
		own.Words[0] &= wanted[0]
		own.Words[1] &= wanted[1]
	}
	next := first
	for b := range own.All {
		rank, _ := set.Rank(b)
		child, after := first+rank, *c
		f.addProbes(p, next, child, other, c.bytes+1)
		if f.read(&after, b) {
			f.enter(p, child, &after)
		}
		next = child + 1
	}
	f.addProbes(p, next, first+set.Count, other, c.bytes+1)
}

func (f *Fuzzy) readAll(c *cursor, text []byte) bool {
	for _, b := range text {
		if !f.read(c, b) {
			return false
		}
	}
	return true
}

// read moves c over a key's next byte, and reports whether it is still alive.
func (f *Fuzzy) read(c *cursor, b byte) bool {
	c.bytes++
	whole := char(b)
	if b >= utf8.RuneSelf {
		c.partial |= whole << (c.held * 8 & 31)
		c.held++
		// A first byte has as many leading ones as its character has bytes.
		if c.held < uint32(min(bits.LeadingZeros8(^byte(c.partial)), utf8.UTFMax)) {
			return true
		}
		whole, c.partial, c.held = c.partial, 0, 0
	}
	c.state = f.step(c.state, f.compare(c.state, whole))
	return c.alive()
}
