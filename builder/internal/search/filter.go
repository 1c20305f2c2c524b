package search

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

const (
	// fewKeys is the most keys that are sorted into the nibbles' buckets.
	fewKeys = 48
	// fewShortKeys can always go to the nibbles, so that the rest have wider grams.
	fewShortKeys = 16
	// manyKeys is where four letters stop telling keys from other words.
	manyKeys = 30_000
)

// filter returns the prefilter.
func (c *census) filter() (filter search.Filter) {
	if c.keys.Len() <= fewKeys {
		if nibbles, share := c.nibblesBelow(format.MaxKeyBytes + 1); share <= rareShare {
			return search.Filter{Nibbles: nibbles}
		}
	}
	split := c.split()
	if split == 1 || c.singleByteShare() > denseShare {
		return search.Filter{Nibbles: c.firstBytes()}
	}
	long := longKeys{pool: c.keys, shortest: split, count: c.atLeast(split), mask: search.HashMaskFor(c.mode)}
	if long.count < c.keys.Len() {
		filter.Nibbles, _ = c.nibblesBelow(split)
	}
	if long.count > 0 {
		filter.Grams = buildGrams(&long, c.wantedWidth())
		lengths, size := c.prefixLengths(split)
		filter.Bloom = buildBloom(&long, lengths, size)
	}
	return filter
}

// census is what the choices are made from.
type census struct {
	keys *keys.Strings
	mode format.Case
	// lengths counts keys by length. The last entry includes all longer ones.
	lengths [search.MaxPrefix + 1]int
	// bytes counts the bytes that a filter can see.
	bytes   [256]uint64
	weights weights
}

func takeCensus(keys *keys.Strings, mode format.Case) *census {
	c := &census{keys: keys, mode: mode}
	for id := range keys.Len() {
		key := keys.At(id)
		key = key[:min(len(key), search.MaxPrefix)]
		c.lengths[len(key)]++
		for _, b := range key {
			c.bytes[b]++
		}
	}
	c.weights = guessWeights(&c.bytes)
	return c
}

func (c *census) atLeast(length int) (keys int) {
	for _, count := range c.lengths[min(length, len(c.lengths)):] {
		keys += count
	}
	return keys
}

// characterBytes returns the usual length of a character in the keys.
func (c *census) characterBytes() int {
	var bytes, characters uint64
	for b, count := range c.bytes {
		bytes += count
		if utf8.RuneStart(byte(b)) {
			characters += count
		}
	}
	return int((bytes + characters/2) / characters)
}

// wantedWidth returns how many bytes it takes to rule out most of a text.
func (c *census) wantedWidth() int {
	switch size := c.characterBytes(); {
	case size == 2:
		return 7 // Half of the bytes of such alphabets say next to nothing.
	case size > 2 || c.keys.Len() > manyKeys:
		return 5
	default:
		return 4
	}
}

// split returns the length of the shortest key that the grams take. It is past
// every length if they take none.
func (c *census) split() int {
	split := 1
	for split <= c.wantedWidth() && c.nibblesCanTake(split) {
		split++
	}
	for split < len(c.lengths) && c.lengths[split] == 0 {
		split++
	}
	return split
}

// nibblesCanTake reports whether the keys up to a length are few or rare enough.
func (c *census) nibblesCanTake(length int) bool {
	if short := c.keys.Len() - c.atLeast(length+1); short <= fewShortKeys || short > fewKeys {
		return short <= fewShortKeys
	}
	_, share := c.nibblesBelow(length + 1)
	return share <= fairShare
}

func (c *census) shorterThan(length int) (short [][]byte) {
	for id := range c.keys.Len() {
		if key := c.keys.At(id); len(key) < length {
			short = append(short, key)
		}
	}
	return short
}

// singleByteShare guesses how many positions hold a key of one byte.
func (c *census) singleByteShare() (share uint64) {
	for _, key := range c.shorterThan(2) {
		share += c.weights[key[0]]
	}
	return share
}

// longKeys is the keys that go to the grams and the Bloom filter.
type longKeys struct {
	pool            *keys.Strings
	shortest, count int
	mask            search.HashMask
}

func (k *longKeys) all(yield func([]byte) bool) {
	for id := range k.pool.Len() {
		if key := k.pool.At(id); len(key) >= k.shortest && !yield(key) {
			return
		}
	}
}
