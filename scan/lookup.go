package scan

import (
	"runtime"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/scan/internal/hash"
	"github.com/triepack/triepack/scan/internal/loose"
)

// Lookup returns the id of the key that equals text under the pack's case and
// loose matching, or -1 and false. It allocates nothing.
func (p *Pack) Lookup(text []byte) (int, bool) {
	return inlined(func() (int, bool) {
		t := (*handle.Handle)(p).Tables() // Each level of inlining costs an instruction.
		id, ok := t.Lookup(text)
		runtime.KeepAlive(t)
		return id, ok
	})
}

// LookupString is [Pack.Lookup] for a string.
func (p *Pack) LookupString(text string) (int, bool) { return p.Lookup(flat.StringBytes(text)) }

// inlined gets a large body into its callers, as the function of this name in
// internal/section/hash does. They cannot be one: the compiler would take the
// nested call for recursion.
func inlined(f func() (int, bool)) (int, bool) { return f() }

// LookupBatch sets ids[i] to the id of the key that equals texts[i], or to -1,
// and returns how many it found. From a few dozen texts on it is faster than a
// loop over [Pack.Lookup], above all in a pack too large for the processor's
// caches. It allocates nothing, and panics if ids is shorter than texts.
func (p *Pack) LookupBatch(ids []int, texts [][]byte) int {
	t := p.tables()
	if len(ids) < len(texts) {
		panic("triepack: LookupBatch needs as many ids as texts")
	}
	defer runtime.KeepAlive(t)
	if t.Fold.Loose != nil {
		return loose.Batch(t, ids, texts)
	}
	return hash.Batch(t, ids, texts)
}
