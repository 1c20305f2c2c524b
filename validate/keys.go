package validate

import (
	"bytes"
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

func checkKeys(pack *section.Pack) (err error) {
	keys := &pack.Keys
	if keys.Longest, err = checkKeyPool(pack, "keys.spelled", &keys.Spelled); err != nil {
		return err
	}
	if !keys.SharesPool() {
		if err = checkLength(pack, "keys.folded.offsets", keys.Folded.Offsets, len(keys.Spelled.Offsets)); err != nil {
			return err
		}
		if keys.Longest, err = checkKeyPool(pack, "keys.folded", &keys.Folded); err != nil {
			return err
		}
	}
	if err = checkLinks(pack); err != nil {
		return err
	}
	if len(keys.HasValue) == 0 {
		return checkStringCount(pack, "keys.values", &keys.Values, 0)
	}
	return cmp.Or(
		checkLength(pack, "keys.has_value", keys.HasValue, (keys.Len()+7)/8),
		checkStringCount(pack, "keys.values", &keys.Values, keys.Len()),
	)
}

// checkKeyPool proves that each key has 1 to MaxKeyBytes bytes and that the
// padding follows the last. It returns the longest length.
func checkKeyPool(pack *section.Pack, section string, pool *keys.Strings) (int, error) {
	offsets := pool.Offsets
	if len(offsets) == 0 {
		return 0, malformed(pack, section+".offsets", offsets, 0, "at least one offset", "none")
	}
	var longest uint64
	previous := uint64(offsets[0])
	for i, offset := range offsets[1:] {
		length := uint64(offset) - previous
		if length-1 >= format.MaxKeyBytes {
			expected := fmt.Sprintf("a key of 1 to %d bytes", format.MaxKeyBytes)
			return 0, malformed(pack, section+".offsets", offsets, i+1, expected, fmt.Sprint(int64(length)))
		}
		longest, previous = max(longest, length), uint64(offset)
	}
	if needed := previous + keys.KeyPadding; needed > uint64(len(pool.Text)) {
		return 0, malformed(pack, section+".offsets", offsets, len(offsets)-1, fmt.Sprintf("a text of %d bytes", needed), fmt.Sprint(len(pool.Text)))
	}
	return int(longest), nil
}

func verifyKeys(pack *section.Pack) error {
	keys := &pack.Keys
	var folded []byte
	for id := range keys.Len() {
		key := keys.Spelled.At(id)
		if !utf8.Valid(key) {
			return malformed(pack, "keys.spelled.text", key, 0, fmt.Sprintf("valid UTF-8 in key %d", id), fmt.Sprintf("%.60q", key))
		}
		folded = pack.Fold.Append(folded[:0], key)
		if stored := keys.Folded.At(id); !bytes.Equal(stored, folded) {
			return malformed(pack, "keys.folded.text", stored, 0, fmt.Sprintf("%.60q for key %d", folded, id), fmt.Sprintf("%.60q", stored))
		}
		if value, _ := keys.Value(id); !utf8.Valid(value) {
			return malformed(pack, "keys.values.text", value, 0, fmt.Sprintf("valid UTF-8 in the value of key %d", id), fmt.Sprintf("%.60q", value))
		}
	}
	return nil
}
