package scan

import (
	"iter"
	"runtime"

	"github.com/triepack/triepack/internal/section/trie"
)

// Prefixes yields every key that starts text, shortest first. It finds each as
// it is asked for. The last is that of [Pack.LongestPrefix]. A key that lies
// within an allowed phrase at the start of text is left out.
func (p *Pack) Prefixes(text []byte) iter.Seq[Prefix] {
	return func(yield func(Prefix) bool) { p.prefixes(text, yield) }
}

func (p *Pack) prefixes(text []byte, yield func(Prefix) bool) {
	t := p.tables()
	defer runtime.KeepAlive(t)
	t.Prefixes(text, func(hit trie.Hit) bool { return yield(prefixOf(t, text, hit)) })
}
