//go:build purego || !(amd64 || arm64)

package runs

import (
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/tables"
)

func vectorLength(cpu.Kernel, *tables.RunSet, []byte) int { return 0 }
