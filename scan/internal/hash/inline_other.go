//go:build purego || !amd64

package hash

import (
	"github.com/triepack/triepack/internal/section"
)

func probeInline(pack *section.Pack, ids []int, texts [][]byte) int {
	return probeEach(pack, ids, texts)
}
