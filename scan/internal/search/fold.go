package search

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/tables"
)

const highBits = 0x8080808080808080

// asciiPrefix returns how many bytes at the start of text are ASCII.
func asciiPrefix(text []byte) int {
	rest, load := text, binary.LittleEndian.Uint64
	for len(rest) >= 32 && (load(rest)|load(rest[8:])|load(rest[16:])|load(rest[24:]))&highBits == 0 {
		rest = rest[32:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

// foldInPlace folds the characters beyond ASCII; the filter sees through the
// case of the others. The few that fold to another length stay, and it marks
// every position from which the filter could see one of them.
func foldInPlace(fold *tables.Fold, text []byte, marks []uint64) {
	for i := 0; i < len(text); {
		if text[i] < utf8.RuneSelf {
			if i+8 <= len(text) && binary.LittleEndian.Uint64(text[i:])&highBits == 0 {
				i += 7
			}
			i++
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		switch folded := fold.Rune(r); {
		case folded == r:
		case utf8.RuneLen(folded) == size:
			utf8.EncodeRune(text[i:], folded)
		default:
			for word := max(i-tables.FilterReach+1, 0) / 64; word <= i/64 && word < len(marks); word++ {
				marks[word] = ^uint64(0)
			}
		}
		i += size
	}
}
