package hash

import (
	"bytes"
	"encoding/binary"
)

const (
	wordBytes = 8
	halfWord  = 4

	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
	// Adding these to ASCII bytes sets the top bit of those from A on, and of those past Z.
	fromA = (0x80 - 'A') * eachByte
	pastZ = (0x7f - 'Z') * eachByte
)

// lowerWord folds A-Z in each byte.
func lowerWord(word uint64) uint64 {
	low := word &^ highBits
	return word | ((low+fromA)&^(low+pastZ)&^word&highBits)>>2
}

// lowerASCII copies text to dst, which is as long, and folds A-Z. It reports
// whether all of text is ASCII.
func lowerASCII(dst, text []byte) bool {
	var seen uint64
	if len(text) < wordBytes {
		for i, b := range text {
			dst[i], seen = byte(lowerWord(uint64(b))), seen|uint64(b)
		}
		return seen&highBits == 0
	}
	last := len(text) - wordBytes
	for i := 0; i < len(text); i += wordBytes {
		at := min(i, last)
		word := binary.LittleEndian.Uint64(text[at:])
		binary.LittleEndian.PutUint64(dst[at:], lowerWord(word))
		seen |= word
	}
	return seen&highBits == 0
}

// maxWordwise is the length up to which comparing every word costs less than
// the mispredicted exit of bytes.Equal.
const maxWordwise = 128

// Equal is bytes.Equal with no branch on the contents, and for 4 to 32 bytes few
// on the length. Overlapping words cover the tail.
func Equal(a, b []byte) bool {
	const step = 2 * wordBytes
	n := len(a)
	switch {
	case n != len(b) || n < halfWord || n > maxWordwise:
		return bytes.Equal(a, b)
	case n <= MaxShortKey:
		return (headOf(a)^headOf(b))|(tailOf(a)^tailOf(b)) == 0
	}
	// Every load starts at least 8 bytes before the end.
	differ := func(at int) uint64 { return uncheckedWord(a, at) ^ uncheckedWord(b, at) }
	differences := differ(0) | differ(wordBytes) | differ(n-step) | differ(n-wordBytes)
	for at := step; at < n-step; at += step {
		differences |= differ(at) | differ(at+wordBytes)
	}
	return differences == 0
}
