// Package assemble turns distinct keys and compiled rules into a pack's bytes.
package assemble

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/lexer/lanes"
	"github.com/triepack/triepack/builder/internal/trie"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/tables"
)

// Input is a pack's content.
type Input struct {
	Name string
	Case format.Case
	// WordChars is a class in Go's regexp syntax, or empty for the default.
	WordChars string

	// Keys are valid UTF-8, of 1 to format.MaxKeyBytes bytes as written and as
	// folded, and distinct under Case.
	Keys tables.Strings
	// Values and HasValue are both empty, or have an entry for each key.
	Values   tables.Strings
	HasValue []byte

	// Lexer compiles a dialect's rules, given a pack with its Fold, Keys and
	// Trie. It is nil for a list.
	Lexer func(*tables.Pack) (tables.Lexer, error)
}

// Pack builds every table and returns the file.
func Pack(in Input) ([]byte, error) {
	pack, err := buildTables(in)
	if err != nil {
		return nil, err
	}
	return write(pack)
}

func buildTables(in Input) (*tables.Pack, error) {
	pack := &tables.Pack{Name: in.Name, UnicodeVersion: unicode.Version, Fold: keys.Fold(in.Case)}
	var err error
	if pack.Words, err = keys.Words(in.WordChars); err != nil {
		return nil, err
	}
	pack.Keys = buildKeys(&in, &pack.Fold)
	if err = checkSize("the keys and values alone", textBytes(&pack.Keys)); err != nil {
		return nil, err
	}
	pack.Trie = trie.Build(&pack.Keys.Folded)
	if pack.Lexer, err = buildLexer(&in, pack); err != nil {
		return nil, err
	}
	pack.Lexer.Derive()
	if pack.Hash, err = buildHash(pack); err != nil {
		return nil, err
	}
	pack.Filter = buildFilter(pack)
	pack.Lanes = lanes.Build(pack)
	return pack, nil
}

func buildKeys(in *Input, fold *tables.Fold) tables.Keys {
	keys := tables.Keys{Spelled: padded(in.Keys)}
	if slices.ContainsFunc(in.HasValue, func(bits byte) bool { return bits != 0 }) {
		keys.Values, keys.HasValue = in.Values, in.HasValue
	}
	keys.Folded = keys.Spelled
	if fold.Case != format.Exact {
		if folded := foldPool(&keys.Spelled, fold); !bytes.Equal(folded.Text, keys.Spelled.Text) {
			keys.Folded = folded
		}
	}
	for id := range keys.Len() {
		keys.Longest = max(keys.Longest, len(keys.Folded.At(id)))
	}
	return keys
}

func textBytes(keys *tables.Keys) int64 {
	size := int64(len(keys.Spelled.Text)) + int64(len(keys.Values.Text))
	if !keys.SharesPool() {
		size += int64(len(keys.Folded.Text))
	}
	return size
}

func foldPool(keys *tables.Strings, fold *tables.Fold) tables.Strings {
	folded := tables.Strings{Text: make([]byte, 0, len(keys.Text)), Offsets: make([]uint32, 1, len(keys.Offsets))}
	for id := range keys.Len() {
		folded.Text = fold.Append(folded.Text, keys.At(id))
		folded.Offsets = append(folded.Offsets, uint32(len(folded.Text)))
	}
	folded.Text = append(folded.Text, make([]byte, tables.KeyPadding)...)
	return folded
}

// padded copies a pool's text, so that its owner can go on adding to it.
func padded(pool tables.Strings) tables.Strings {
	if len(pool.Offsets) == 0 {
		pool.Offsets = []uint32{0}
	}
	pool.Text = slices.Concat(pool.Text, make([]byte, tables.KeyPadding))
	return pool
}
