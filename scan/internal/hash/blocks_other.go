//go:build purego || !amd64

package hash

import "github.com/triepack/triepack/internal/tables"

func probeBlocks(pack *tables.Pack, ids []int, texts [][]byte) int {
	return probeEach(pack, ids, texts)
}
