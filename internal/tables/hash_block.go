package tables

import "math/bits"

// MaxBlockKey is the length of the longest key that fits a Block.
const MaxBlockKey = 15

// BlockOffsetShift leaves the bits of a product that place a block in its bucket.
const BlockOffsetShift = 48

// Block is a short key and its length in two words. Its loads overlap, so that
// they neither leave the key nor branch on its length. No key has the zero Block.
type Block struct{ Head, Tail uint64 }

// BlockOf returns the block of a key of 1 to MaxBlockKey bytes.
func BlockOf(key []byte) Block {
	if len(key) < halfWord {
		return tinyBlock(key)
	}
	return Block{headOf(key), tailOf(key)}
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

// Len returns the length of the block's key.
func (b Block) Len() int { return int(uint8(b.Tail)) }

// BlockTable is a pilot-table hash whose slots hold the keys themselves, so
// that a look-up is one multiplication and no branch.
type BlockTable struct {
	Seeds Seeds
	// Validation proves that each vector is one longer than its mask.
	bucketMask, slotMask uint64

	Pilots []uint16
	Blocks []Block
	IDs    []uint16
}

// NewBlockTable returns the table with these vectors.
func NewBlockTable(seeds Seeds, pilots []uint16, blocks []Block, ids []uint16) BlockTable {
	return BlockTable{seeds, uint64(len(pilots) - 1), uint64(len(blocks) - 1), pilots, blocks, ids}
}

// Present reports whether the pack has this table.
func (t *BlockTable) Present() bool { return len(t.Blocks) > 0 }

// Place returns a block's bucket, and the offset that its pilot is XORed with.
func (t *BlockTable) Place(b Block) (bucket, offset uint64) {
	high, low := bits.Mul64(b.Head^t.Seeds.Head, b.Tail^t.Seeds.Tail)
	return high & t.bucketMask, low >> BlockOffsetShift
}

// Slot returns where a pilot sends an offset.
func (t *BlockTable) Slot(offset uint64, pilot uint16) uint64 {
	return (offset ^ uint64(pilot)) & t.slotMask
}

// at returns the id in a slot, if the slot holds b. It does not branch on that,
// because hits and misses come in no order that a processor could learn.
func (t *BlockTable) at(slot uint64, b Block) (int, bool) {
	stored, id := &t.Blocks[slot], int(t.IDs[slot])
	found := (stored.Head^b.Head)|(stored.Tail^b.Tail) == 0
	if !found {
		id = Missing
	}
	return id, found
}

func (t *BlockTable) find(b Block) (int, bool) {
	bucket, offset := t.Place(b)
	return t.at(t.Slot(offset, t.Pilots[bucket]), b)
}
