package search

import (
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/scan/internal/hash"
)

// stop is the highest rung at which a position stopped.
type stop = byte

// stoppedBelow is added to a stop's length if it stopped at a lower rung too.
const stoppedBelow = 0x80

// climbLadder takes the hits up the ladder. It marks those that stop at the top,
// and leaves in hits those that stop lower, with their stops in entries. It
// returns the number of stops.
func (b *block) climbLadder(p *section.Pack, window []byte, hits, marks []uint64) (total int) {
	ladder := &p.Filter.Ladder
	r := rung{mask: search.HashMaskFor(p.Fold.Case), words: ladder.Words}
	climbing := listBits(p.Kernel, hits, &b.climbing)
	clear(hits)
	for i := 0; i < len(ladder.Rungs) && climbing > 0; i++ {
		var stopped int
		r.length = int(ladder.Rungs[i])
		climbing, stopped = climb(p.Kernel, r, window, b.climbing[:climbing], b.passed[:])
		stops := hits
		if i == len(ladder.Rungs)-1 {
			stops = marks
		}
		for _, pos := range b.passed[:stopped] {
			b.entries[pos] = stop(r.length) | stop(stops[pos/64]>>(pos%64)&1)*stoppedBelow
			stops[pos/64] |= 1 << (pos % 64)
		}
		total += stopped
	}
	return total
}

// knownKey is the longest key at a position of the block.
type knownKey struct {
	id     int32
	pos    uint16
	length uint8
	// shorter is set if other keys may start there too.
	shorter bool
}

const (
	// maxKnown bounds a block's size. The trie takes the stops beyond it.
	maxKnown = maxBlock / 4
	// lookUpBatch is enough look-ups to overlap their cache misses.
	lookUpBatch = 64
)

// lookUpStops asks the perfect hash for the key that each stop names. In a large
// pack that takes far fewer cache misses than the trie, and they overlap. It
// marks every stop where a key may start.
func (b *block) lookUpStops(p *section.Pack, text []byte, stops, marks []uint64, count int) {
	for i, stopped := range stops {
		// Where there is a mark already, the ladder does not know every key.
		stops[i], marks[i] = stopped&^marks[i], stopped|marks[i]
	}
	kernel := p.Kernel
	if count < len(stops)/8 {
		kernel = cpu.Portable // It passes over an empty word the fastest.
	}
	list := b.passed[:min(listBits(kernel, stops, &b.passed), maxKnown)]
	for len(list) > 0 {
		batch := list[:min(len(list), lookUpBatch)]
		list = list[len(batch):]
		texts, ids := b.texts[:len(batch)], b.ids[:len(batch)]
		for i, pos := range batch {
			// A stop that reaches into the window's padding gets an empty text.
			if end := int(pos) + int(b.entries[pos]&^stoppedBelow); end <= len(text) {
				texts[i] = text[pos:end]
			}
		}
		hash.Batch(p, ids, texts)
		b.record(batch, marks)
		clear(texts) // The pool must not keep the caller's text alive.
	}
}

// record keeps the keys that were found, and unmarks the positions that can
// have no other.
func (b *block) record(list []uint16, marks []uint64) {
	for i, pos := range list {
		shorter := b.entries[pos]&stoppedBelow != 0
		// Only a deep check proves that the hash has no entry for an empty text.
		if b.ids[i] >= 0 && len(b.texts[i]) > 0 {
			b.known[b.knownCount] = knownKey{int32(b.ids[i]), pos, b.entries[pos] &^ stoppedBelow, shorter}
			b.knownCount++
		} else if !shorter {
			marks[pos/64] &^= 1 << (pos % 64)
		}
	}
}

// knownAt returns the longest key at pos, if it is known. Calls must not go back.
func (b *block) knownAt(pos int) (knownKey, bool) {
	for ; b.nextKnown < b.knownCount; b.nextKnown++ {
		if key := b.known[b.nextKnown]; int(key.pos) >= pos-b.start {
			return key, int(key.pos) == pos-b.start
		}
	}
	return knownKey{}, false
}
