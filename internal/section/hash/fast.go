package hash

import (
	"math/bits"
	"unsafe"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// This file holds the two hottest paths, for keys of up to 15 bytes. They spell out
// the formulas of InlineTable and PilotTable, because each inlined call leaves a no-op
// behind and each bounds check is a branch: together a third of the instructions.
// LookupFolded is their plain twin.

// shortcuts says which lengths Lookup takes straight to a table. Each field
// counts lengths from the shortest up, so that one compare tests the length, the
// table's presence, and that the pack is not loose.
type shortcuts struct {
	inlineFrom4, inlineFrom1, pilotsFrom4 uint
	// foldedBits is highBits if A to Z are folded, and 0 if case matters. The other two
	// are the constants of those names, which as fields take no instruction to load.
	foldedBits, fromA, pastZ uint64
	// landmarks has the offset of every key whose id is a multiple of
	// 1<<landmarkShift, and then the end of the pool. Unlike the offsets
	// themselves they stay in the cache.
	landmarks     []uint32
	landmarkShift uint8
}

const maxLandmarks = 6000

func (s *shortcuts) setLandmarks(offsets []uint32) {
	keys := len(offsets) - 1
	s.landmarkShift = uint8(bits.Len(uint(keys / maxLandmarks)))
	s.landmarks = make([]uint32, keys>>s.landmarkShift+2)
	for i := range s.landmarks {
		s.landmarks[i] = offsets[min(i<<s.landmarkShift, keys)]
	}
}

// Prepare turns on the shortcuts, once the section and the keys have been checked.
func (h *Hash) Prepare(fold *keys.Fold, keys *keys.Strings) {
	const from4 = MaxShortKey - halfWord + 1
	h.shortcuts = shortcuts{fromA: fromA, pastZ: pastZ}
	if fold.Case != format.Exact {
		h.foldedBits = highBits
	}
	switch {
	case fold.Loose != nil:
	case h.Short.Present():
		h.inlineFrom4, h.inlineFrom1 = from4, halfWord-1
	case h.OnlyPilots():
		h.pilotsFrom4 = from4
	}
	if h.OnlyPilots() {
		h.setLandmarks(keys.Offsets)
	}
}

// GuessOffset returns about where a key lies in the folded pool, without a read
// that would miss the cache. It needs OnlyPilots.
func (h *Hash) GuessOffset(id uint32) int {
	shift := h.landmarkShift & 31
	near := h.landmarks[id>>shift:][:2]
	return int(near[0]) + int(uint64(near[1]-near[0])*uint64(id&(1<<shift-1))>>shift)
}

// Lookup returns the id of the key that equals text under the pack's folding, or
// Missing and false.
func (p *Dictionary) Lookup(text []byte) (int, bool) {
	return inlined(func() (int, bool) {
		h, n, last := &p.Hash, uint(len(text)), uint(len(text)-halfWord)
		var head, tail uint64
		switch {
		case last < h.inlineFrom4:
			// The loads are those of headOf and tailOf.
			key := unsafe.Pointer(unsafe.SliceData(text))
			head = uint64(*(*uint32)(key)) | uint64(*(*uint32)(unsafe.Add(key, n>>3*halfWord)))<<32
			tail = uint64(n) | uint64(*(*uint32)(unsafe.Add(key, last)))<<8 | uint64(*(*uint32)(unsafe.Add(key, last&8)))<<40
		case last < h.pilotsFrom4:
			return p.findShortByPilot(text)
		case n-1 < h.inlineFrom1:
			tiny := tinyKey(text)
			head, tail = tiny.Head, tiny.Tail
		case p.Fold.IsExact():
			return p.LookupFolded(text)
		default:
			return p.lookupFolding(text)
		}
		if high := h.foldedBits; high != 0 {
			if (head|tail)&high != 0 {
				return p.lookupFolding(text)
			}
			head |= ((head + h.fromA) ^ (head + h.pastZ)) & high >> 2
			tail |= ((tail + h.fromA) ^ (tail + h.pastZ)) & high >> 2
		}
		// Validation has matched the masks with the vectors.
		t := &h.Short
		high, low := bits.Mul64(head^t.Seeds.Head, tail^t.Seeds.Tail)
		pilot := *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Pilots)), high&t.bucketMask*2))
		slot := (low>>InlineOffsetShift ^ uint64(pilot)) & t.slotMask
		stored := (*InlineKey)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Blocks)), slot*16))
		id := *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.IDs)), slot*2))
		return idIf(int(id), (stored.Head^head)|(stored.Tail^tail) == 0)
	})
}

// inlined calls f. The compiler inlines a function literal that is called once
// even when it is large, and counts little for it in the function around it. So
// a body wrapped in this lands in its callers, and a look-up pays for no call.
func inlined(f func() (int, bool)) (int, bool) { return f() }

// findShortByPilot needs 4 to 15 bytes and a pilot table. In a large table a
// look-up mostly waits for memory, and the fewer instructions it has, the more of
// the next ones the processor starts meanwhile. Bucket and slot are scaled to
// their vectors, validation has proved the offsets, a guess lies between two of
// them, and KeyPadding follows the last key.
func (p *Dictionary) findShortByPilot(text []byte) (int, bool) {
	t, keys := &p.Hash.Other, &p.Keys.Folded
	n, key := uint(len(text)), unsafe.Pointer(unsafe.SliceData(text))
	second, last, third := n>>3*halfWord, n-halfWord, (n-halfWord)&8
	head := uint64(*(*uint32)(key)) | uint64(*(*uint32)(unsafe.Add(key, second)))<<32
	tail := uint64(n) | uint64(*(*uint32)(unsafe.Add(key, last)))<<8 | uint64(*(*uint32)(unsafe.Add(key, third)))<<40
	if p.Hash.foldedBits != 0 {
		if (head|tail)&highBits != 0 {
			return p.lookupFolding(text)
		}
		head |= ((head + fromA) ^ (head + pastZ)) & highBits >> 2
		tail |= ((tail + fromA) ^ (tail + pastZ)) & highBits >> 2
	}
	high, low := bits.Mul64(head^t.Seeds.Head, tail^t.Seeds.Tail)
	sum := high ^ low
	pilot := *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Pilots)), uint64(uint32(sum))*uint64(len(t.Pilots))>>32*2))
	slot, _ := bits.Mul64(sum*uint64(pilot), uint64(len(t.Slots)))
	id := uint64(*(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Slots)), slot*4)) ^ uint32(sum)<<(t.IDBits&31))
	if id+1 >= uint64(len(keys.Offsets)) {
		return Missing, false
	}
	// Reading about where the key should lie, between two landmarks, fetches its
	// line while its true offset is still on the way.
	shift := p.Hash.landmarkShift & 63
	near := (*[2]uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(p.Hash.landmarks)), id>>shift*4))
	guess := uint64(near[0]) + uint64(near[1]-near[0])*(id-id>>shift<<shift)>>shift
	if *(*uint64)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(keys.Text)), guess)) == 1<<64-1 {
		return Missing, false // Keys are UTF-8, which has no such bytes. The test keeps the read.
	}
	ends := (*[2]uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(keys.Offsets)), id*4))
	stored := unsafe.Add(unsafe.Pointer(unsafe.SliceData(keys.Text)), ends[0])
	if ends[1]-ends[0] != uint32(n) || *(*uint32)(stored) != uint32(head) ||
		*(*uint32)(unsafe.Add(stored, second)) != uint32(head>>32) ||
		*(*uint32)(unsafe.Add(stored, third))<<8 != uint32(tail>>40)<<8 ||
		*(*uint32)(unsafe.Add(stored, last)) != uint32(tail>>8) {
		return Missing, false
	}
	return int(id), true
}
