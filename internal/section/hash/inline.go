package hash

import "math/bits"

// The longest keys that fit one InlineKey, and two.
const (
	MaxShortKey  = 15
	MaxMediumKey = 31
)

// InlineOffsetShift leaves the bits of a product that place a key in its bucket.
const InlineOffsetShift = 48

// InlineKey is a short key and its length in two words, as a slot stores it. Its loads
// overlap, so that they neither leave the key nor branch on its length. No key is all zeros.
type InlineKey struct{ Head, Tail uint64 }

// InlineKeysOf returns the inline form of a key of 1 to MaxMediumKey bytes, and the
// front that a key past MaxShortKey has as well.
func InlineKeysOf(key []byte) (front, back InlineKey) {
	switch {
	case len(key) < halfWord:
		return InlineKey{}, tinyKey(key)
	case len(key) <= MaxShortKey:
		return InlineKey{}, InlineKey{headOf(key), tailOf(key)}
	}
	return frontOf(key), backOf(key)
}

func tinyKey(key []byte) InlineKey {
	n := len(key)
	return InlineKey{uint64(key[0]) | uint64(key[n>>1])<<8 | uint64(key[n-1])<<16, uint64(n)}
}

// headOf and tailOf need 4 to 15 bytes. A load at 4 or 8 falls back to 0 unless
// the key has all four bytes there.
func headOf(key []byte) uint64 {
	return uncheckedHalfWord(key, 0) | uncheckedHalfWord(key, len(key)>>3*halfWord)<<32
}

func tailOf(key []byte) uint64 {
	last := len(key) - halfWord
	return uint64(len(key)) | uncheckedHalfWord(key, last)<<8 | uncheckedHalfWord(key, last&8)<<40
}

// frontOf and backOf need 16 to 31 bytes. The load at 16 falls back likewise.
func frontOf(key []byte) InlineKey {
	return InlineKey{uncheckedWord(key, 0), uncheckedWord(key, wordBytes)}
}

func backOf(key []byte) InlineKey {
	last := len(key) - wordBytes
	return InlineKey{uncheckedWord(key, last), uint64(len(key)) | uncheckedWord(key, last&16)<<8}
}

// Len returns the length of the key.
func (b InlineKey) Len() int { return int(uint8(b.Tail)) }

func (b InlineKey) differences(other *InlineKey) uint64 {
	return (b.Head ^ other.Head) | (b.Tail ^ other.Tail)
}

func (b InlineKey) lower() InlineKey { return InlineKey{lowerWord(b.Head), lowerWord(b.Tail)} }

func (s *Seeds) mix(b InlineKey) uint64 {
	high, low := bits.Mul64(b.Head^s.Head, b.Tail^s.Tail)
	return high ^ low
}

// InlineTable is a perfect hash with pilots, whose slots hold the keys themselves. A
// look-up does not branch on what it reads, because hits and misses come in no
// order that a processor could learn.
type InlineTable struct {
	Seeds Seeds
	// Validation proves that each vector is one longer than its mask.
	bucketMask, slotMask uint64

	Pilots []uint16
	Blocks []InlineKey
	IDs    []uint16
	// Fronts is empty in the table of short keys.
	Fronts []InlineKey
}

// NewInlineTable returns the table with these vectors.
func NewInlineTable(seeds Seeds, pilots []uint16, blocks []InlineKey, ids []uint16, fronts []InlineKey) InlineTable {
	return InlineTable{seeds, uint64(len(pilots) - 1), uint64(len(blocks) - 1), pilots, blocks, ids, fronts}
}

// Present reports whether the pack has this table.
func (t *InlineTable) Present() bool { return len(t.Blocks) > 0 }

// Place returns a key's bucket, and the offset that its pilot is XORed with.
func (t *InlineTable) Place(key []byte) (bucket, offset uint64) {
	front, b := InlineKeysOf(key)
	if len(key) > MaxShortKey {
		b.Head ^= t.Seeds.mix(front)
	}
	return t.place(b)
}

func (t *InlineTable) place(b InlineKey) (bucket, offset uint64) {
	high, low := bits.Mul64(b.Head^t.Seeds.Head, b.Tail^t.Seeds.Tail)
	return high & t.bucketMask, low >> InlineOffsetShift
}

// Slot returns where a pilot sends an offset.
func (t *InlineTable) Slot(offset uint64, pilot uint16) uint64 {
	return (offset ^ uint64(pilot)) & t.slotMask
}

func (t *InlineTable) findShort(b InlineKey) (int, bool) {
	bucket, offset := t.place(b)
	slot := t.Slot(offset, t.Pilots[bucket])
	return idIf(int(t.IDs[slot]), b.differences(&t.Blocks[slot]) == 0)
}

func (t *InlineTable) findMedium(front, back InlineKey) (int, bool) {
	bucket, offset := t.place(InlineKey{back.Head ^ t.Seeds.mix(front), back.Tail})
	slot := t.Slot(offset, t.Pilots[bucket])
	return idIf(int(t.IDs[slot]), front.differences(&t.Fronts[slot])|back.differences(&t.Blocks[slot]) == 0)
}

// idIf compiles to a conditional move.
func idIf(id int, found bool) (int, bool) {
	if !found {
		id = Missing
	}
	return id, found
}
