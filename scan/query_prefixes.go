package scan

import (
	"iter"
	"runtime"

	"github.com/triepack/triepack/internal/section/trie"
)

// Prefixes yields every key that starts text, shortest first. It finds each as
// it is asked for. The last is that of [Pack.LongestPrefix].
func (p *Pack) Prefixes(text []byte) iter.Seq[Prefix] {
	return func(yield func(Prefix) bool) { p.prefixes(text, yield) }
}

func (p *Pack) prefixes(text []byte, yield func(Prefix) bool) {
	t := p.tables()
	defer runtime.KeepAlive(t)
	var walk trie.Walk
	for hit, ok := walk.Next(&t.Index, text); ok; hit, ok = walk.Next(&t.Index, text) {
		if !yield(Prefix{hit.Key, hit.Length, hit.Delta.Lines(), hit.Delta.Columns()}) {
			return
		}
	}
}
