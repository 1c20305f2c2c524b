package packtest

import (
	"slices"

	"github.com/triepack/triepack/internal/tables"
	"github.com/triepack/triepack/loader"
)

// DropLanes makes a pack tokenize with the dispatch-table lexer alone.
func DropLanes(pack *loader.Pack) *loader.Pack {
	Tables(pack).Lanes = tables.Lanes{}
	return pack
}

// Unprune makes a pack try every rule, and the trie, at every position.
func Unprune(pack *loader.Pack) *loader.Pack {
	lexer := &Tables(DropLanes(pack)).Lexer
	lexer.Alternatives = make([]uint16, len(lexer.Rules))
	for i := range lexer.Alternatives {
		lexer.Alternatives[i] = uint16(i)
	}
	lexer.Dispatch = slices.Repeat([]tables.Dispatch{{Count: uint16(len(lexer.Rules)), Literals: tables.TrieLiterals}}, 256)
	return pack
}

// Alternatives returns how many rules the dispatch-table lexer tries for a token
// that starts with first. Trying the literals counts as one more.
func Alternatives(pack *loader.Pack, first byte) int {
	entry := Tables(pack).Lexer.Dispatch[first]
	return int(entry.Count) + int(min(entry.Literals, 1))
}
