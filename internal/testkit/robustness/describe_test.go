package robustness

import (
	"github.com/triepack/triepack/internal/lexer/exact"
	"github.com/triepack/triepack/internal/section"
)

// salvage reads any bytes as "trie-inspect dump" does.
func salvage(data []byte) {
	_, fields := section.Salvage(data)
	for _, field := range fields {
		if field.Offset < 0 || field.Offset+field.Size > len(data) {
			failf("the field %s.%s lies outside the file", field.Section, field.Name)
		}
	}
}

// explainTokens runs the part of "trie-inspect explain" that lies in the library.
func explainTokens(pack *section.Pack, text []byte) {
	var lexer exact.Lexer
	lexer.Reset(pack, text)
	for pos := 0; pos < len(text); {
		token, _ := lexer.Explain(pos)
		if token.End <= pos || token.End > len(text) {
			failf("Explain at %d of %d bytes gave %+v", pos, len(text), token)
		}
		lexer.Take(pos, token)
		pos = token.End
	}
}
