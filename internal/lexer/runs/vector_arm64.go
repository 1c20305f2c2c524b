//go:build !purego

package runs

import (
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/tables"
)

func vectorLength(kernel cpu.Kernel, set *tables.RunSet, text []byte) int {
	if kernel != cpu.NEON {
		return 0
	}
	return lengthNEON(&set.Nibbles, set.High, text)
}

//go:noescape
func lengthNEON(rows *[16]byte, high byte, text []byte) int
