package dump

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/cespare/xxhash/v2"
)

const (
	// searchBytes is how much the search may hash, about a second's worth.
	searchBytes   = 8 << 30
	checksumBytes = 8
	// A check notices a bad element at most this far from it, as a rule.
	nearBytes = 16
)

// repair is a change of one byte that makes the checksum hold.
type repair struct {
	offset int
	value  byte
}

// pinpoint looks for a repair of data, whose checksum lies at checksumAt. It
// tries the likeliest first: bytes near suspect (if that is not negative), then
// flipped bits anywhere, then all else. In a large file it does not get far.
func pinpoint(data []byte, checksumAt, suspect int) (repair, bool) {
	s := search{
		covered: slices.Concat(data[:checksumAt], data[checksumAt+checksumBytes:]),
		want:    binary.LittleEndian.Uint64(data[checksumAt:]),
		budget:  searchBytes,
	}
	sum := xxhash.Sum64(s.covered)
	if i := bits.TrailingZeros64(sum^s.want) / 8; (sum^s.want)>>(8*i) <= 0xff {
		return repair{checksumAt + i, byte(sum >> (8 * i))}, true
	}
	var likely, unlikely []byte
	for mask := byte(1); mask != 0; mask++ {
		if ones := bits.OnesCount8(mask); ones == 1 || ones == 8 {
			likely = append(likely, mask)
		} else {
			unlikely = append(unlikely, mask)
		}
	}
	nearStart, nearEnd := max(suspect-checksumBytes-nearBytes, 0), min(suspect+nearBytes, len(s.covered))
	found := s.try(nearStart, nearEnd, likely) || s.try(nearStart, nearEnd, unlikely) ||
		s.try(0, len(s.covered), likely) || s.try(0, len(s.covered), unlikely)
	if s.found.offset >= checksumAt {
		s.found.offset += checksumBytes
	}
	return s.found, found
}

type search struct {
	covered []byte // all that the checksum covers
	want    uint64
	budget  int64
	found   repair
}

// try flips each mask's bits in each byte from start to end.
func (s *search) try(start, end int, masks []byte) bool {
	before := xxhash.New()
	_, _ = before.Write(s.covered[:start]) // A digest never fails.
	for i := start; i < end; i++ {
		for _, mask := range masks {
			if s.budget -= int64(len(s.covered) - i); s.budget < 0 {
				return false
			}
			digest, value := *before, s.covered[i]^mask
			_, _ = digest.Write([]byte{value})
			if _, _ = digest.Write(s.covered[i+1:]); digest.Sum64() == s.want {
				s.found = repair{i, value}
				return true
			}
		}
		_, _ = before.Write(s.covered[i : i+1])
	}
	return false
}
