package scan

import (
	"runtime"

	"github.com/triepack/triepack/internal/flat"
)

// Lookup returns the id of the key that equals text under the pack's case.
func (p *Pack) Lookup(text []byte) (int, bool) {
	t := p.tables()
	id, ok := t.Lookup(text)
	runtime.KeepAlive(t)
	return id, ok
}

// LookupString is [Pack.Lookup] for a string.
func (p *Pack) LookupString(text string) (int, bool) { return p.Lookup(flat.StringBytes(text)) }

// LookupBatch sets ids[i] to the id of texts[i], or to -1.
func (p *Pack) LookupBatch(ids []int, texts [][]byte) {
	for i, text := range texts {
		ids[i], _ = p.Lookup(text)
	}
}
