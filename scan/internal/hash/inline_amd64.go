//go:build !purego

package hash

import (
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// probeInline takes 1 to chunk texts. The kernel masks its indexes by the
// table's lengths, which validation has proved to be powers of two.
func probeInline(pack *section.Pack, ids []int, texts [][]byte) int {
	// SSE lacks the masked load, and AVX-512 has no use for wider registers here.
	if pack.Kernel != cpu.AVX2 && pack.Kernel != cpu.AVX512 {
		return probeEach(pack, ids, texts)
	}
	var left [chunk]uint8
	t := &pack.Hash.Short
	found, undecided := inlineAVX2(ids, texts, &left[0], uint8(pack.Fold.Case), &t.Seeds.Head, t.Pilots, &t.Blocks[0].Head, t.IDs)
	for _, i := range left[:undecided] {
		ids[i], _ = pack.Lookup(texts[i])
		found += hit(ids[i])
	}
	return found
}
