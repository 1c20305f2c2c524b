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

// maxLengths bounds the passes over a chunk. Longer keys are rare, and the trie's.
const maxLengths = 12

// prefixLengths returns the keys' lengths, from the shortest on.
func (c *census) prefixLengths(shortest int) (lengths []uint8) {
	for length := shortest; length < len(c.lengths) && len(lengths) < maxLengths; length++ {
		if c.lengths[length] > 0 {
			lengths = append(lengths, uint8(length))
		}
	}
	return lengths
}

func buildBloom(keys *longKeys, lengths []uint8) search.Bloom {
	size := max(min(keys.count, roomyBytes/roomyBytesPerKey)*roomyBytesPerKey, keys.count*tightBytesPerKey)
	bloom := search.Bloom{Lengths: lengths, Words: make([]uint32, size/4)}
	for key := range keys.all {
		for i, length := range lengths {
			hash := search.HashPrefix(key[:length], keys.mask)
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
