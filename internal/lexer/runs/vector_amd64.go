//go:build !purego

package runs

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func vectorLength(kernel cpu.Kernel, set *lexer.RunSet, text []byte) int {
	switch kernel {
	case cpu.AVX512:
		return lengthAVX512(&set.Nibbles, set.High, text)
	case cpu.AVX2:
		return lengthAVX2(&set.Nibbles, set.High, text)
	case cpu.SSE:
		return lengthSSE(&set.Nibbles, set.High, text)
	default:
		return 0
	}
}
