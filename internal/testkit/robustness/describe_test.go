package robustness

import (
	"github.com/triepack/triepack/internal/lexer/exact"
	"github.com/triepack/triepack/internal/tables"
)

// salvage reads any bytes as "trie-inspect dump" does.
func salvage(data []byte) {
	_, fields := tables.Salvage(data)
	for _, field := range fields {
		if field.Offset < 0 || field.Offset+field.Size > len(data) {
			failf("the field %s.%s lies outside the file", field.Section, field.Name)
		}
	}
}

// describe runs what "trie-inspect info" and "explain" run on a loaded pack.
func describe(pack *tables.Pack, text []byte) {
	for _, section := range []interface{ Describe() []tables.Fact }{
		&pack.Keys, &pack.Trie, &pack.Hash, &pack.Filter, &pack.Lexer, &pack.Lanes,
	} {
		section.Describe()
	}
	pack.Hash.Occupancy(16)
	for _, word := range wordsOf(text) {
		pack.ExplainLookup(word)
		pack.ExplainLongest(word)
	}
	var lexer exact.Lexer
	lexer.Reset(pack, text)
	for pos := 0; pos < len(text); {
		token, _ := lexer.Explain(pos)
		if token.End <= pos || token.End > len(text) {
			failf("Explain at %d of %d bytes gave %+v", pos, len(text), token)
		}
		pos = token.End
	}
}
