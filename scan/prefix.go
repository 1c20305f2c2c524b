package scan

import (
	"iter"
	"runtime"
)

// Prefix is a key that starts a text.
type Prefix struct {
	// Key is the key's id.
	Key int
	// End is how many bytes of the text the key covers.
	End int
	// Lines is the number of LFs in the key.
	Lines int
	// Columns is the number of characters after its last LF, or in all of it.
	Columns int
}

// LongestPrefix returns the longest key that starts text.
func (p *Pack) LongestPrefix(text []byte) (Prefix, bool) {
	t := p.tables()
	hit, ok := t.Longest(text)
	runtime.KeepAlive(t)
	if !ok {
		return Prefix{Key: -1}, false
	}
	return prefixOf(t, text, hit), true
}

// KeysWithPrefix yields the ids of the keys that start with prefix under the
// pack's case, in the byte order of the folded keys. It finds each as it is asked for.
func (p *Pack) KeysWithPrefix(prefix []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		t := p.tables()
		var buffer [64]byte
		if node, _, ok := t.NodeBelow(t.Fold.Append(buffer[:0], prefix)); ok {
			t.Trie.KeysBelow(node, yield)
		}
		runtime.KeepAlive(t)
	}
}
