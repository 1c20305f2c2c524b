// Package assemble turns distinct keys and compiled rules into a pack's bytes.
package assemble

import (
	"unicode"

	"github.com/triepack/triepack/builder/internal/hash"
	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/lexer/lanes"
	"github.com/triepack/triepack/builder/internal/search"
	"github.com/triepack/triepack/builder/internal/trie"
	"github.com/triepack/triepack/internal/section"
	view "github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/lexer"
)

// Input is a pack's content.
type Input struct {
	Name string
	Fold view.Fold
	// WordChars is a class in Go's regexp syntax, or empty for the default.
	WordChars string
	// LookupOnly leaves out the tables that only speed up search.
	LookupOnly bool

	// Set has keys that are distinct under Fold, and Allowed the allowed phrases.
	Set, Allowed keys.Set

	// Lexer compiles a dialect's rules, given a pack with its Fold, Keys and
	// Trie. It is nil for a list.
	Lexer func(*section.Pack) (lexer.Lexer, error)
}

// Pack builds every table and returns the file.
func Pack(in Input) ([]byte, error) {
	pack, err := buildTables(in)
	if err == nil {
		err = buildLayers(&in, pack)
	}
	if err != nil {
		return nil, err
	}
	return write(pack)
}

func buildTables(in Input) (*section.Pack, error) {
	pack := &section.Pack{Name: in.Name, UnicodeVersion: unicode.Version}
	pack.Fold = in.Fold
	var err error
	if pack.Words, err = keys.Words(in.WordChars); err != nil {
		return nil, err
	}
	pack.Keys = keys.Build(in.Set, &pack.Fold)
	if err = checkSize("the keys and values alone", pack.Keys.TextBytes()); err != nil {
		return nil, err
	}
	pack.Trie = trie.Build(&pack.Keys.Folded)
	if pack.Lexer, err = buildLexer(&in, pack); err != nil {
		return nil, err
	}
	pack.Lexer.Derive()
	if pack.Hash, err = hash.Build(&pack.Keys.Folded); err != nil {
		return nil, err
	}
	if !in.LookupOnly {
		pack.Filter = search.Build(&pack.Vocabulary, in.Lexer != nil)
	}
	pack.Lanes = lanes.Build(pack)
	return pack, nil
}
