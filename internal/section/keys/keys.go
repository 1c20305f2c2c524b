// Package keys is the engine that holds the keys and says how a text is compared
// with them: by case, loosely, and as whole words.
//
// Keys lie end to end in one pool: "if", "is" and "for" are the text "ifisfor" and
// the offsets 0, 2, 4, 7. A key's id is its place there. A second pool has the same
// keys folded, which means written in the one spelling that stands for all that count
// as equal: "If" and "IF" are both "if". Every other engine is built from that pool.
//
// Folding tables have the two stages usual for Unicode data: the top bits of a code
// point pick a page, and pages that are alike are stored once. [Fold] does simple case
// folding, which each engine applies as it reads. [Loose] does all the rest, before
// an engine sees the text.
package keys

import (
	"github.com/triepack/triepack/internal/flat"
)

// KeyPadding is how far the text of a key pool goes on past its last key.
const KeyPadding = 32

// Keys holds the keys and their values, by id.
type Keys struct {
	Spelled Strings
	// Folded is the same pool as Spelled when folding changes no key.
	Folded   Strings
	Values   Strings
	HasValue []byte
	Links    []Link
	Skips    []Skip

	// Longest is the length of the longest folded key. It is not stored: the
	// builder and the validator work it out.
	Longest int
	// endPairs is set by PrepareSkips.
	endPairs *[1 << 16 / 64]uint64
}

// Len returns the number of keys.
func (k *Keys) Len() int { return k.Spelled.Len() }

// Value returns a key's value, as a slice of the pack.
func (k *Keys) Value(id int) ([]byte, bool) {
	if len(k.HasValue) == 0 || k.HasValue[id/8]>>(id%8)&1 == 0 {
		return nil, false
	}
	return k.Values.At(id), true
}

// SharesPool reports whether Folded is Spelled.
func (k *Keys) SharesPool() bool {
	spelled, folded := &k.Spelled, &k.Folded
	return sameSlice(spelled.Text, folded.Text) && sameSlice(spelled.Offsets, folded.Offsets)
}

// TextBytes returns the size of the keys and values alone.
func (k *Keys) TextBytes() int64 {
	size := int64(len(k.Spelled.Text)) + int64(len(k.Values.Text))
	if !k.SharesPool() {
		size += int64(len(k.Folded.Text))
	}
	return size
}

func sameSlice[T byte | uint32](a, b []T) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0])
}

// Vocabulary is the keys, and the rules by which a text is compared with them.
type Vocabulary struct {
	Keys  Keys
	Fold  Fold
	Words Words
}

// Read views the key pools.
func Read(t flat.Table) Keys {
	keys := Keys{Spelled: ReadStrings(t.Required(0, "spelled"))}
	keys.Folded = keys.Spelled
	if folded := t.Table(1, "folded"); folded.Present() {
		keys.Folded = ReadStrings(folded)
	}
	keys.Values = ReadStrings(t.Table(2, "values"))
	keys.HasValue = flat.Vector[byte](t, 3, "has_value")
	keys.Links = flat.Vector[Link](t, 4, "links")
	keys.Skips = flat.Vector[Skip](t, 5, "skips")
	return keys
}
