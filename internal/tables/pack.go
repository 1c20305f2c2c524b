// Package tables gives each section of a pack a typed view, and holds the
// formulas and plain algorithms that the builder, the validator and the scanner
// share. Views of a file are slices of its bytes. Their methods trust what
// package validate proves.
package tables

import (
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// Pack is every section of one pack.
type Pack struct {
	Hash   Hash
	Keys   Keys
	Trie   Trie
	Fold   Fold
	Words  Words
	Lexer  Lexer
	Filter Filter
	Lanes  Lanes

	// Kernel is chosen when the pack is opened.
	Kernel cpu.Kernel

	Header         Header
	Name           string
	UnicodeVersion string
	// Bytes is the whole file.
	Bytes []byte
}

// Fact is one line of a description for people.
type Fact struct{ Name, Value string }

// Read views data, which must come from flat.Aligned. It checks the header and
// that each field lies in the file, but nothing about what the fields hold.
func Read(data []byte) (*Pack, error) {
	if err := checkHeader(data); err != nil {
		return nil, err
	}
	reader := flat.NewReader(data, false)
	pack := read(reader, data)
	if err := reader.Err(); err != nil {
		return nil, err
	}
	return pack, nil
}

// Salvage reads what it can of any bytes, and lists the fields that it found.
// The views are unproven: read their slices, but call none of their methods.
func Salvage(data []byte) (*Pack, []flat.Field) {
	data = flat.Aligned(data)
	reader := flat.NewReader(data, true)
	return read(reader, data), reader.Fields()
}

func read(reader *flat.Reader, data []byte) *Pack {
	root := reader.Root()
	return &Pack{
		Bytes:          data,
		Header:         flat.Scalar[Header](root, headerSlot, "header"),
		Name:           string(root.String(2, "name")),
		UnicodeVersion: string(root.String(3, "unicode_version")),
		Fold:           readFold(root.Required(4, "fold")),
		Keys:           readKeys(root.Required(5, "keys")),
		Trie:           readTrie(root.Required(6, "trie")),
		Hash:           readHash(root.Required(7, "hash")),
		Words:          readWords(root.Required(8, "words")),
		Lexer:          readLexer(root.Required(9, "lexer")),
		Filter:         readFilter(root.Table(10, "filter")),
		Lanes:          readLanes(root.Table(11, "lanes")),
	}
}
