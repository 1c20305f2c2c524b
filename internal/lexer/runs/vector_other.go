//go:build purego || !(amd64 || arm64)

package runs

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func vectorLength(cpu.Kernel, *lexer.RunSet, []byte) int { return 0 }
