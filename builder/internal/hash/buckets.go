package hash

import "iter"

// hashed is a key on its way to a slot.
type hashed struct {
	sum    uint64
	id     uint32
	bucket uint32
}

// largestFirst yields the buckets that have keys. The large ones are the
// hardest to place, so they go while the table is still empty.
func largestFirst(keys []hashed, buckets int) iter.Seq[[]hashed] {
	ends := make([]uint32, buckets)
	for _, key := range keys {
		ends[key.bucket]++
	}
	var largest, start uint32
	for bucket, size := range ends {
		largest = max(largest, size)
		ends[bucket], start = start, start+size
	}
	sorted := make([]hashed, len(keys))
	for _, key := range keys {
		sorted[ends[key.bucket]] = key
		ends[key.bucket]++
	}
	return func(yield func([]hashed) bool) {
		for size := largest; size > 0; size-- {
			var start uint32
			for _, end := range ends {
				if end-start == size && !yield(sorted[start:end]) {
					return
				}
				start = end
			}
		}
	}
}

// slotSet marks the slots in use. As bits they stay in the cache.
type slotSet []uint64

func newSlotSet(slots int) slotSet { return make(slotSet, (slots+63)/64) }

func (s slotSet) bit(slot int) uint64 { return s[slot>>6] >> (slot & 63) & 1 }

func (s slotSet) flip(slot int) { s[slot>>6] ^= 1 << (slot & 63) }

// claim takes the slots of all of a bucket's keys, or none.
func (s slotSet) claim(bucket []hashed, slotOf func(sum uint64) int) bool {
	for i, key := range bucket {
		if s.bit(slotOf(key.sum)) != 0 {
			for _, placed := range bucket[:i] {
				s.flip(slotOf(placed.sum))
			}
			return false
		}
		s.flip(slotOf(key.sum))
	}
	return true
}
