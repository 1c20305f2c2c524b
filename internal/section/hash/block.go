package hash

import "math/bits"

// The longest keys that fit one Block, and two.
const (
	MaxShortKey  = 15
	MaxMediumKey = 31
)

// BlockOffsetShift leaves the bits of a product that place a block in its bucket.
const BlockOffsetShift = 48

// Block is a short key and its length in two words. Its loads overlap, so that
// they neither leave the key nor branch on its length. No key has the zero Block.
type Block struct{ Head, Tail uint64 }

// BlocksOf returns the block of a key of 1 to MaxMediumKey bytes, and the front
// that a key past MaxShortKey has as well.
func BlocksOf(key []byte) (front, block Block) {
	switch {
	case len(key) < halfWord:
		return Block{}, tinyBlock(key)
	case len(key) <= MaxShortKey:
		return Block{}, Block{headOf(key), tailOf(key)}
	}
	return frontOf(key), backOf(key)
}

func tinyBlock(key []byte) Block {
	n := len(key)
	return Block{uint64(key[0]) | uint64(key[n>>1])<<8 | uint64(key[n-1])<<16, uint64(n)}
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
func frontOf(key []byte) Block { return Block{uncheckedWord(key, 0), uncheckedWord(key, wordBytes)} }

func backOf(key []byte) Block {
	last := len(key) - wordBytes
	return Block{uncheckedWord(key, last), uint64(len(key)) | uncheckedWord(key, last&16)<<8}
}

// Len returns the length of the block's key.
func (b Block) Len() int { return int(uint8(b.Tail)) }

func (b Block) differences(other *Block) uint64 { return (b.Head ^ other.Head) | (b.Tail ^ other.Tail) }

func (b Block) lower() Block { return Block{lowerWord(b.Head), lowerWord(b.Tail)} }

func (s *Seeds) mix(b Block) uint64 {
	high, low := bits.Mul64(b.Head^s.Head, b.Tail^s.Tail)
	return high ^ low
}

// BlockTable is a pilot-table hash whose slots hold the keys themselves. A
// look-up does not branch on what it reads, because hits and misses come in no
// order that a processor could learn.
type BlockTable struct {
	Seeds Seeds
	// Validation proves that each vector is one longer than its mask.
	bucketMask, slotMask uint64

	Pilots []uint16
	Blocks []Block
	IDs    []uint16
	// Fronts is empty in the table of short keys.
	Fronts []Block
}

// NewBlockTable returns the table with these vectors.
func NewBlockTable(seeds Seeds, pilots []uint16, blocks []Block, ids []uint16, fronts []Block) BlockTable {
	return BlockTable{seeds, uint64(len(pilots) - 1), uint64(len(blocks) - 1), pilots, blocks, ids, fronts}
}

// Present reports whether the pack has this table.
func (t *BlockTable) Present() bool { return len(t.Blocks) > 0 }

// Place returns a key's bucket, and the offset that its pilot is XORed with.
func (t *BlockTable) Place(key []byte) (bucket, offset uint64) {
	front, b := BlocksOf(key)
	if len(key) > MaxShortKey {
		b.Head ^= t.Seeds.mix(front)
	}
	return t.place(b)
}

func (t *BlockTable) place(b Block) (bucket, offset uint64) {
	high, low := bits.Mul64(b.Head^t.Seeds.Head, b.Tail^t.Seeds.Tail)
	return high & t.bucketMask, low >> BlockOffsetShift
}

// Slot returns where a pilot sends an offset.
func (t *BlockTable) Slot(offset uint64, pilot uint16) uint64 {
	return (offset ^ uint64(pilot)) & t.slotMask
}

func (t *BlockTable) findShort(b Block) (int, bool) {
	bucket, offset := t.place(b)
	slot := t.Slot(offset, t.Pilots[bucket])
	return idIf(int(t.IDs[slot]), b.differences(&t.Blocks[slot]) == 0)
}

func (t *BlockTable) findMedium(front, back Block) (int, bool) {
	bucket, offset := t.place(Block{back.Head ^ t.Seeds.mix(front), back.Tail})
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
