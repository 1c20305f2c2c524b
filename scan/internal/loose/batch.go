package loose

import (
	"sync"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/hash"
)

// queries is room for some folded texts.
type queries struct {
	pool   []byte
	folded [256][]byte
}

var queriesPool = sync.Pool{New: func() any { return new(queries) }}

// Batch is hash.Batch for a loose pack.
func Batch(p *section.Pack, ids []int, texts [][]byte) (found int) {
	// Once the pool is this full the texts are looked up, so that long ones need little room.
	const enough = 16 << 10
	q := queriesPool.Get().(*queries)
	defer queriesPool.Put(q)
	for len(texts) > 0 {
		n := 0
		for q.pool = q.pool[:0]; n < min(len(texts), len(q.folded)) && len(q.pool) < enough; n++ {
			start := len(q.pool)
			q.pool = p.Fold.Loose.Append(q.pool, texts[n], start+p.Keys.Longest)
			q.folded[n] = q.pool[start:]
		}
		found += hash.Batch(p.ForFolded(), ids, q.folded[:n])
		ids, texts = ids[n:], texts[n:]
	}
	return found
}
