//go:build !amd64 || purego

package loose

import (
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func translate(_ cpu.Kernel, loose *keys.Loose, text, window []byte, changes []uint64) {
	translatePortable(loose, text, window, changes)
}

func compact(_ cpu.Kernel, r *run, folded []byte, spans []span) ([]byte, []span) {
	return compactPortable(r, folded, spans)
}
