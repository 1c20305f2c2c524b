package hash

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// seedSource yields seeds that follow from the keys. With fixed ones, a list
// could be written to defeat them all.
type seedSource struct{ state [sha256.Size]byte }

func newSeedSource(keys *keys.Strings) *seedSource {
	digest := sha256.New()
	if n := keys.Len(); n > 0 {
		digest.Write(keys.Text[:keys.Offsets[n]])
		digest.Write(flat.Bytes(keys.Offsets))
	}
	return &seedSource{[sha256.Size]byte(digest.Sum(nil))}
}

func (s *seedSource) next() hash.Seeds {
	s.state = sha256.Sum256(s.state[:])
	return hash.Seeds{Head: binary.LittleEndian.Uint64(s.state[:]), Tail: binary.LittleEndian.Uint64(s.state[8:])}
}
