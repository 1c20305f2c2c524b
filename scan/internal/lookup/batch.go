// Package lookup looks up many texts at once.
package lookup

import "github.com/triepack/triepack/internal/tables"

// chunk is how many texts are in flight. A byte can index them.
const chunk = 256

// Batch is tables.Pack.Lookup for each text. The caller has as many ids as texts.
func Batch(pack *tables.Pack, ids []int, texts [][]byte) {
	for len(texts) > 0 {
		n := min(len(texts), chunk)
		switch h := &pack.Hash; {
		case h.Short.Present():
			probeBlocks(pack, ids[:n], texts[:n])
		case h.OnlyPilots() && n >= minStaged:
			probeInStages(pack, ids[:n], texts[:n])
		default:
			probeEach(pack, ids[:n], texts[:n])
		}
		ids, texts = ids[n:], texts[n:]
	}
}

func probeEach(pack *tables.Pack, ids []int, texts [][]byte) {
	ids = ids[:len(texts)]
	for i, text := range texts {
		ids[i], _ = pack.Lookup(text)
	}
}
