// Package section gives a pack's bytes their types. It reads the header, and has
// a package below it for each engine: keys, trie, hash, search and lexer. Those
// hold the views of their tables, and the formulas that the builder, the validator
// and the scanner share. A view is slices of the file, and its methods trust what
// package validate proves.
package section

import (
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/section/trie"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// Pack is every section of one pack.
type Pack struct {
	hash.Dictionary
	Lexer  lexer.Lexer
	Filter search.Filter
	Lanes  lexer.Lanes
	// Allowed is nil, or a list whose keys are the allowed phrases.
	Allowed *Pack
	// forFolded is a loose pack's view for text that is folded already.
	forFolded *Pack

	// Kernel is chosen when the pack is opened, by UseKernel.
	Kernel cpu.Kernel

	Header         Header
	FeatureNames   string
	Name           string
	UnicodeVersion string
	// Bytes is the whole file.
	Bytes []byte
}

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
	p := readTables(root, data)
	if allowed := root.Table(12, "allowed"); allowed.Present() {
		p.Allowed = readTables(allowed, data)
	}
	return p
}

func readTables(root flat.Table, data []byte) *Pack {
	p := &Pack{
		Bytes:          data,
		Header:         flat.Scalar[Header](root, headerSlot, "header"),
		FeatureNames:   string(root.String(featureNamesSlot, "feature_names")),
		Name:           string(root.String(2, "name")),
		UnicodeVersion: string(root.String(3, "unicode_version")),
	}
	p.Fold = keys.ReadFold(root.Required(4, "fold"))
	p.Keys = keys.Read(root.Required(5, "keys"))
	p.Trie = trie.Read(root.Required(6, "trie"))
	p.Hash = hash.Read(root.Required(7, "hash"))
	p.Words = keys.ReadWords(root.Required(8, "words"))
	p.Lexer = lexer.Read(root.Required(9, "lexer"))
	p.Filter = search.ReadFilter(root.Table(10, "filter"), &p.Words)
	p.Lanes = lexer.ReadLanes(root.Table(11, "lanes"))
	return p
}
