package keys

import (
	"bytes"
	"slices"

	"github.com/triepack/triepack/internal/section/keys"
)

// Build returns the pools of a set of keys, as spelled and as folded.
func Build(in Set, fold *keys.Fold) keys.Keys {
	keys := keys.Keys{Spelled: padded(in.Keys)}
	if slices.ContainsFunc(in.HasValue, func(bits byte) bool { return bits != 0 }) {
		keys.Values, keys.HasValue = in.Values, in.HasValue
	}
	keys.Folded = keys.Spelled
	if !fold.IsExact() {
		if folded := foldPool(&keys.Spelled, fold); !bytes.Equal(folded.Text, keys.Spelled.Text) || !slices.Equal(folded.Offsets, keys.Spelled.Offsets) {
			keys.Folded = folded
		}
	}
	for id := range keys.Len() {
		keys.Longest = max(keys.Longest, len(keys.Folded.At(id)))
	}
	return keys
}

func foldPool(pool *keys.Strings, fold *keys.Fold) keys.Strings {
	folded := keys.Strings{Text: make([]byte, 0, len(pool.Text)), Offsets: make([]uint32, 1, len(pool.Offsets))}
	for id := range pool.Len() {
		folded.Text = fold.Append(folded.Text, pool.At(id))
		folded.Offsets = append(folded.Offsets, uint32(len(folded.Text)))
	}
	folded.Text = append(folded.Text, make([]byte, keys.KeyPadding)...)
	return folded
}

// padded copies a pool's text, so that its owner can go on adding to it.
func padded(pool keys.Strings) keys.Strings {
	if len(pool.Offsets) == 0 {
		pool.Offsets = []uint32{0}
	}
	pool.Text = slices.Concat(pool.Text, make([]byte, keys.KeyPadding))
	return pool
}
