package validate

import (
	"encoding/binary"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
)

// checkStates is checkBelow for a table of transitions, which is most of a
// dialect's pack.
func checkStates(pack *section.Pack, section string, states []uint16, limit int) error {
	if surelyBelow(states, limit) {
		return nil
	}
	return checkBelow(pack, section, states, limit)
}

// surelyBelow tests four values at once: adding 1<<15 - limit sets the top bit of
// those that reach the limit. It reports false for a limit past 1<<15.
func surelyBelow(values []uint16, limit int) bool {
	const ones, tops = 0x0001000100010001, 0x8000800080008000
	if limit > 1<<15 {
		return false
	}
	var seen uint64
	toTop, words := uint64(1<<15-limit)*ones, flat.Bytes(values)
	for ; len(words) >= 16; words = words[16:] {
		a, b := binary.NativeEndian.Uint64(words), binary.NativeEndian.Uint64(words[8:])
		seen |= a | b | (a + toTop) | (b + toTop)
	}
	for _, value := range values[len(values)-len(words)/2:] {
		seen |= uint64(value) | (uint64(value) + toTop&0xffff)
	}
	return seen&tops == 0
}
