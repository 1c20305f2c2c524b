//go:build !purego

package runs

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func vectorLength(kernel cpu.Kernel, set *lexer.RunSet, text []byte) int {
	if kernel != cpu.NEON {
		return 0
	}
	return lengthNEON(&set.Nibbles, set.High, text)
}

//go:noescape
func lengthNEON(rows *[16]byte, high byte, text []byte) int
