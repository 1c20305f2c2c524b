package keys

import "encoding/binary"

// NoKey ends a chain of links.
const NoKey = 1<<32 - 1

// SkipWidth is how many lengths one Skip covers.
const SkipWidth = 64

// Link leads to the keys that are prefixes of a key. A search that must refuse the
// longest key at a place finds the others there without reading the text again.
type Link struct {
	// Shorter is the longest of them, or NoKey.
	Shorter uint32
	// First is the lowest id among them and the key itself.
	First uint32
}

// Skip lets a search refuse many of those keys in one step.
type Skip struct {
	// Lengths has bit i set if one of them is SkipWidth-i bytes shorter than the key.
	Lengths uint64
	// Next is the longest that is shorter still, or NoKey.
	Next     uint32
	Reserved uint32
}

// Link returns a key's link. A pack in which no key starts another stores none.
func (k *Keys) Link(id int) Link {
	if len(k.Links) == 0 {
		return Link{Shorter: NoKey, First: uint32(id)}
	}
	return k.Links[id]
}

// Length returns the length of a folded key.
func (k *Keys) Length(id int) int { return int(k.Folded.Offsets[id+1] - k.Folded.Offsets[id]) }

// SkipOf works out a key's Skip from the links.
func (k *Keys) SkipOf(id int) Skip {
	skip := Skip{Next: k.Link(id).Shorter}
	for skip.Next != NoKey {
		less := k.Length(id) - k.Length(int(skip.Next))
		if less > SkipWidth {
			break
		}
		skip.Lengths |= 1 << (SkipWidth - less)
		skip.Next = k.Links[skip.Next].Shorter
	}
	return skip
}

// PrepareSkips readies MayEndBetween, once the links have been checked.
func (k *Keys) PrepareSkips() {
	k.endPairs = new([1 << 16 / 64]uint64)
	for id, link := range k.Links {
		if link.Shorter != NoKey {
			pair := binary.BigEndian.Uint16(k.Folded.At(id)[k.Length(int(link.Shorter))-1:])
			k.endPairs[pair/64] |= 1 << (pair % 64)
		}
	}
}

// MayEndBetween reports whether some key has these two bytes where a shorter key
// ends. It needs Skips.
func (k *Keys) MayEndBetween(before, after byte) bool {
	return k.endPairs[uint(before)*4+uint(after)/64]>>(after%64)&1 != 0
}
