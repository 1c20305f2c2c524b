package packtest

import (
	"slices"

	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/loader"
)

// DropLanes makes a pack tokenize with the dispatch-table lexer alone.
func DropLanes(pack *loader.Pack) *loader.Pack {
	Tables(pack).Lanes = lexer.Lanes{}
	return pack
}

// Unprune makes a pack try every rule, and the trie, at every position.
func Unprune(pack *loader.Pack) *loader.Pack {
	lex := &Tables(DropLanes(pack)).Lexer
	lex.Alternatives = make([]uint16, len(lex.Rules))
	for i := range lex.Alternatives {
		lex.Alternatives[i] = uint16(i)
	}
	lex.Dispatch = slices.Repeat([]lexer.Dispatch{{Count: uint16(len(lex.Rules)), Literals: lexer.TrieLiterals}}, 256)
	return pack
}

// Alternatives returns how many rules the dispatch-table lexer tries for a token
// that starts with first. Trying the literals counts as one more.
func Alternatives(pack *loader.Pack, first byte) int {
	entry := Tables(pack).Lexer.Dispatch[first]
	return int(entry.Count) + int(min(entry.Literals, 1))
}
