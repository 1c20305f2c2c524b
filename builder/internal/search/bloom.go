package search

import (
	"github.com/triepack/triepack/internal/section/search"
)

// A Bloom filter is roomy until it outgrows a second-level cache. Past that, the size
// of the pack matters more.
const (
	roomyBytesPerKey, roomyBytes = 16, 512 << 10
	tightBytesPerKey             = 2
)

// fewLengths bounds the passes over a chunk where longer keys are rare, and the trie's.
const fewLengths = 12

// prefixLengths returns the keys' lengths, from the shortest on, and how many bytes a
// filter for them needs at the least. A list of phrases gets all its lengths if that
// stays roomy, so that a text of near misses never gets as far as the trie.
func (c *census) prefixLengths(shortest int) (lengths []uint8, size int) {
	for length := shortest; length < len(c.lengths); length++ {
		if c.lengths[length] > 0 {
			// Each key sets a bit at each length that it reaches, and each bit gets a byte.
			lengths, size = append(lengths, uint8(length)), size+c.atLeast(length)
		}
	}
	if len(lengths) > fewLengths && size <= roomyBytes && 2*c.atLeast(int(lengths[fewLengths])) > c.keys.Len() {
		return lengths, size
	}
	return lengths[:min(len(lengths), fewLengths)], 0
}

func buildBloom(keys *longKeys, lengths []uint8, size int) search.Bloom {
	size = max(size, min(keys.count, roomyBytes/roomyBytesPerKey)*roomyBytesPerKey, keys.count*tightBytesPerKey)
	bloom := search.Bloom{Lengths: lengths, Words: make([]uint32, size/4)}
	for key := range keys.all {
		for i, length := range lengths {
			hash := search.HashPrefix(key, int(length), keys.mask)
			word := &bloom.Words[hash.Word(len(bloom.Words))]
			if bloom.EndsAt(i, len(key)) {
				*word |= hash.EndBits()
				break
			}
			*word |= hash.LongerBit()
		}
	}
	return bloom
}
