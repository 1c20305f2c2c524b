package hash

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

const (
	// minStaged is the fewest texts that repay setting up the stages.
	minStaged = 16
	// foldRoom holds a chunk of folded texts of ordinary length.
	foldRoom = 32 * chunk
)

// probeInStages is for a pack whose keys are all in the pilot table. A look-up
// there waits for four loads in a row, each likely to miss the cache. A short
// loop for each of them, without branches, has many misses under way at once:
// it prefetches for the next loop on every architecture.
func probeInStages(pack *section.Pack, ids []int, texts [][]byte) int {
	if pack.Fold.Case != format.Exact {
		return foldAndProbe(pack, ids, texts)
	}
	return probeFolded(pack, ids, texts)
}

func foldAndProbe(pack *section.Pack, ids []int, texts [][]byte) int {
	var buffer [foldRoom]byte
	var folded [chunk][]byte
	room := buffer[:]
	for i, text := range texts {
		folded[i], _ = pack.FoldInto(room, text)
		room = room[len(folded[i]):]
	}
	found := probeFolded(pack, ids, folded[:len(texts)])
	for i, text := range texts {
		if folded[i] == nil {
			ids[i], _ = pack.Lookup(text)
			found += hit(ids[i])
		}
	}
	return found
}

// candidate is a text whose fingerprint matched.
type candidate struct{ text, id, start, end uint32 }

func probeFolded(pack *section.Pack, ids []int, texts [][]byte) int {
	var (
		sums       [chunk]uint64
		slots      [chunk]uint32
		candidates [chunk]candidate
	)
	table, keys := &pack.Hash.Other, &pack.Keys.Folded
	for i, text := range texts {
		ids[i] = hash.Missing
		if uint(len(text)-1) < uint(pack.Keys.Longest) {
			sums[i] = table.Sum(text)
		}
	}
	findSlots(table, sums[:len(texts)], &slots)
	likely := matchTags(table, sums[:len(texts)], &slots, uint32(keys.Len()), &candidates)
	findKeys(keys, likely)
	found := 0
	for _, c := range likely {
		if hash.Equal(texts[c.text], keys.Text[c.start:c.end]) {
			ids[c.text] = int(c.id)
			found++
		}
	}
	return found
}

func findSlots(table *hash.PilotTable, sums []uint64, slots *[chunk]uint32) {
	for i, sum := range sums {
		slots[uint8(i)] = uint32(table.Slot(sum, table.Pilots[table.Bucket(sum)]))
	}
	stored := table.Slots
	for i, slot := range slots[:len(sums)] {
		slots[i] = stored[slot]
	}
}

func matchTags(table *hash.PilotTable, sums []uint64, slots *[chunk]uint32, keys uint32, candidates *[chunk]candidate) []candidate {
	var count uint64
	for i, sum := range sums {
		id := slots[uint8(i)] ^ table.Tag(sum)
		candidates[uint8(count)] = candidate{text: uint32(i), id: id}
		count += (uint64(id) - uint64(keys)) >> 63
	}
	return candidates[:count]
}

// findKeys finds where each candidate's key lies, and reads its ends into the
// cache. The result only keeps those reads from being optimised away.
//
//go:noinline
func findKeys(keys *keys.Strings, likely []candidate) (touched byte) {
	offsets, text := keys.Offsets, keys.Text
	for i := range likely {
		c := &likely[i]
		c.start, c.end = offsets[c.id], offsets[c.id+1]
	}
	for _, c := range likely {
		touched |= text[c.start] | text[c.end-1]
	}
	return touched
}
