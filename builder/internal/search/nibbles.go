package search

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

const (
	bucketCount = 8
	// whole stands for all of a text's positions.
	whole = 1 << 30
	// rareShare is the share of positions up to which the trie costs less than
	// the grams would.
	rareShare = whole / 512
	// fairShare is what short keys may let through to spare the rest narrow grams.
	fairShare = whole / 32
	// denseShare is a share of matches at which no filter saves the trie much.
	denseShare = whole / 8
)

// weights guesses each byte's share of the text.
type weights [256]uint64

// guessWeights takes half of its guess from the keys, and half from what is common
// in prose, logs and code.
func guessWeights(inKeys *[256]uint64) weights {
	const commonFirst = " etaoinsrlhdcum\n0p1f.g,2y-wb/_:v\"=k3456789x"
	var common, mixed weights
	var commonTotal, keyTotal uint64
	for b := range common {
		common[b] = 1
		if rank := slices.Index([]byte(commonFirst), byte(b)); rank >= 0 {
			common[b] = 2000 / uint64(rank+4)
		}
		commonTotal, keyTotal = commonTotal+common[b], keyTotal+inKeys[b]
	}
	for b := range mixed {
		mixed[b] = (common[b]*whole/commonTotal + inKeys[b]*whole/keyTotal) / 2
	}
	return mixed
}

// nibbleSets allows the bytes whose two nibbles are in its two sets.
type nibbleSets struct{ low, high uint16 }

var anyByte = nibbleSets{0xffff, 0xffff}

func (s nibbleSets) share(w *weights) (share uint64) {
	if s == anyByte {
		return whole
	}
	for high := s.high; high != 0; high &= high - 1 {
		for low := s.low; low != 0; low &= low - 1 {
			share += w[bits.TrailingZeros16(high)<<4|bits.TrailingZeros16(low)]
		}
	}
	return share
}

// bucket is what some keys allow at each probe.
type bucket [search.Probes]nibbleSets

func bucketOf(key []byte, offsets []uint8, mode format.Case) (b bucket) {
	for probe, offset := range offsets {
		if int(offset) >= len(key) {
			b[probe] = anyByte
			continue
		}
		c := key[offset]
		b[probe] = nibbleSets{1 << (c & 15), 1 << (c >> 4)}
		if mode != format.Exact && 'a' <= c && c <= 'z' {
			b[probe].high |= 1 << ((c - 'a' + 'A') >> 4)
		}
	}
	return b
}

func (b bucket) merge(other bucket) bucket {
	for probe, sets := range other {
		b[probe].low |= sets.low
		b[probe].high |= sets.high
	}
	return b
}

// share guesses how many positions pass.
func (b bucket) share(w *weights) int64 {
	share := uint64(whole)
	for _, sets := range b {
		share = share * sets.share(w) / whole
	}
	return int64(share)
}

// nibblesBelow holds the keys shorter than a length. It also guesses the share of
// positions that pass.
func (c *census) nibblesBelow(length int) (nibbles search.Nibbles, share int64) {
	keys := c.shorterThan(length)
	offsets := rarestOffsets(keys, &c.weights)
	var buckets []bucket
	for _, key := range keys {
		buckets = append(buckets, bucketOf(key, offsets, c.mode))
	}
	for len(buckets) > bucketCount {
		buckets = mergeClosest(buckets, &c.weights)
	}
	for _, b := range buckets {
		share += b.share(&c.weights)
	}
	return nibblesOf(offsets, buckets), share
}

func firstOffsets() []uint8 { return []uint8{0, 1, 2, 3} }

// firstBytes holds every key, in a bucket for each high nibble of its first byte.
func (c *census) firstBytes() search.Nibbles {
	offsets, buckets := firstOffsets(), make([]bucket, bucketCount)
	for id := range c.keys.Len() {
		key := c.keys.At(id)
		b := &buckets[key[0]>>4%bucketCount]
		*b = b.merge(bucketOf(key, offsets, c.mode))
	}
	return nibblesOf(offsets, buckets)
}

// capitals holds the characters beyond ASCII that folding changes. Latin-1, Greek
// and Cyrillic get buckets of their own, so that their small letters do not pass.
func capitals(fold *keys.Fold) search.Nibbles {
	offsets, buckets := firstOffsets(), make([]bucket, bucketCount)
	for from := range fold.Changes {
		if from < utf8.RuneSelf {
			continue
		}
		character := utf8.AppendRune(nil, from)
		i := slices.Index([]byte{0xc3, 0xce, 0xcf, 0xd0, 0xd1}, character[0])
		if i < 0 {
			i = bucketCount - 1 - (utf8.UTFMax - len(character))
		}
		buckets[i] = buckets[i].merge(bucketOf(character, offsets, format.Exact))
	}
	return nibblesOf(offsets, buckets)
}

func nibblesOf(offsets []uint8, buckets []bucket) search.Nibbles {
	entries := make([]byte, search.Probes*search.ProbeBytes)
	for i, b := range buckets {
		for probe, sets := range b {
			for both := uint32(sets.high)<<16 | uint32(sets.low); both != 0; both &= both - 1 {
				entries[probe*search.ProbeBytes+bits.TrailingZeros32(both)] |= 1 << i
			}
		}
	}
	return search.Nibbles{Offsets: offsets, Buckets: entries}
}

// rarestOffsets tries each choice of offsets, as if no keys shared a bucket.
func rarestOffsets(keys [][]byte, w *weights) (best []uint8) {
	var least int64
	for choice := range uint(1 << search.ProbeSpan) {
		if bits.OnesCount(choice) != search.Probes {
			continue
		}
		offsets := make([]uint8, 0, search.Probes)
		for rest := choice; rest != 0; rest &= rest - 1 {
			offsets = append(offsets, uint8(bits.TrailingZeros(rest)))
		}
		var share int64
		for _, key := range keys {
			share += bucketOf(key, offsets, format.Exact).share(w)
		}
		if best == nil || share < least {
			best, least = offsets, share
		}
	}
	return best
}

// mergeClosest joins the two buckets whose union lets the least more through.
func mergeClosest(buckets []bucket, w *weights) []bucket {
	shares := make([]int64, len(buckets))
	into, from, least := 0, 1, int64(whole)
	for j, b := range buckets {
		shares[j] = b.share(w)
		for i, a := range buckets[:j] {
			if added := a.merge(b).share(w) - shares[i] - shares[j]; added < least {
				into, from, least = i, j, added
			}
		}
	}
	buckets[into] = buckets[into].merge(buckets[from])
	return slices.Delete(buckets, from, from+1)
}
