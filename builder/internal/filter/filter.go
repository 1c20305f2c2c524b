// Package filter builds the tables that let a search skip most of a text.
//
// Its choices affect only speed. They use integers alone, so that every machine
// makes the same ones.
package filter

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/tables"
)

const (
	// fewKeys is the most keys that are tried in the nibbles alone.
	fewKeys = 32
	// fewShortKeys is the most keys that go to the nibbles so that the rest can
	// have wider grams.
	fewShortKeys = 16
	// manyKeys is where four letters stop telling keys from other words.
	manyKeys = 30_000
)

// Build returns the filter for the folded keys.
func Build(keys *tables.Strings, mode format.Case) tables.Filter {
	if keys.Len() == 0 {
		return tables.Filter{}
	}
	c := takeCensus(keys)
	if keys.Len() <= fewKeys {
		nibbles, share := buildNibbles(shorterThan(keys, format.MaxKeyBytes+1), c.weights(), mode)
		if share <= rareShare {
			return tables.Filter{Nibbles: nibbles}
		}
	}
	var filter tables.Filter
	split := c.split()
	if short := shorterThan(keys, split); len(short) > 0 {
		filter.Nibbles, _ = buildNibbles(short, c.weights(), mode)
	}
	if long := c.atLeast(split); long > 0 {
		set := longKeys{pool: keys, shortest: split, count: long, blur: tables.Blur(mode)}
		filter.Grams = buildGrams(&set, c.wantedWidth())
		filter.Ladder = buildLadder(&set, c.rungs(split))
	}
	return filter
}

// census is what the choices are made from.
type census struct {
	keys int
	// lengths counts keys by length. The last entry includes all longer ones.
	lengths [tables.MaxRung + 1]int
	// bytes counts the bytes that a filter can see.
	bytes [256]uint64
}

func takeCensus(keys *tables.Strings) *census {
	c := &census{keys: keys.Len()}
	for id := range keys.Len() {
		key := keys.At(id)
		key = key[:min(len(key), tables.MaxRung)]
		c.lengths[len(key)]++
		for _, b := range key {
			c.bytes[b]++
		}
	}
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
	case size > 2 || c.keys > manyKeys:
		return 5
	default:
		return 4
	}
}

// split returns the length of the shortest key that the grams take. It is past
// every length if they take none.
func (c *census) split() int {
	split := 1
	for split <= c.wantedWidth() && c.keys-c.atLeast(split+1) <= fewShortKeys {
		split++
	}
	for split < len(c.lengths) && c.lengths[split] == 0 {
		split++
	}
	return split
}

func shorterThan(keys *tables.Strings, length int) (short [][]byte) {
	for id := range keys.Len() {
		if key := keys.At(id); len(key) < length {
			short = append(short, key)
		}
	}
	return short
}

// longKeys is the keys that go to the grams and the ladder.
type longKeys struct {
	pool            *tables.Strings
	shortest, count int
	blur            uint64
}

func (k *longKeys) all(yield func([]byte) bool) {
	for id := range k.pool.Len() {
		if key := k.pool.At(id); len(key) >= k.shortest && !yield(key) {
			return
		}
	}
}
