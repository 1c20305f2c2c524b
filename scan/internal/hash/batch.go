// Package hash looks up many texts at once in a pack's perfect hash, whose tables
// internal/section/hash describes.
//
// Small sets of short keys fit the cache, and a kernel saves instructions on them.
// Large sets miss it, so their look-ups are split into stages, as in the group
// prefetching of hash joins (Chen, Ailamaki, Gibbons and Mowry, 2004). For the
// texts "if", "of" and "for", it reads three pilots, then three slots, then the
// keys of those whose fingerprints matched: the misses of each stage overlap.
package hash

import (
	"github.com/triepack/triepack/internal/section"
)

// chunk is how many texts are in flight. A byte can index them.
const chunk = 256

// Batch is section.Pack.Lookup for each text, and counts the keys found. The
// caller has as many ids as texts.
func Batch(pack *section.Pack, ids []int, texts [][]byte) (found int) {
	for len(texts) > 0 {
		n := min(len(texts), chunk)
		switch h := &pack.Hash; {
		case h.Short.Present():
			found += probeInline(pack, ids[:n], texts[:n])
		case h.OnlyPilots() && n >= minStaged:
			found += probeInStages(pack, ids[:n], texts[:n])
		default:
			found += probeEach(pack, ids[:n], texts[:n])
		}
		ids, texts = ids[n:], texts[n:]
	}
	return found
}

func probeEach(pack *section.Pack, ids []int, texts [][]byte) (found int) {
	ids = ids[:len(texts)]
	for i, text := range texts {
		ids[i], _ = pack.Lookup(text)
		found += hit(ids[i])
	}
	return found
}

// hit is 1 for a key's id and 0 for hash.Missing.
func hit(id int) int { return int(^uint32(id) >> 31) }
