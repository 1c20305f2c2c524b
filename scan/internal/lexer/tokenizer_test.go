package lexer

import (
	"bytes"
	"math"
	"os"
	"testing"

	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/validate"
)

func goTables(t *testing.T) *section.Pack {
	t.Helper()
	data, err := os.ReadFile("../../../dialects/go.trie")
	if err != nil {
		t.Fatal(err)
	}
	proof, err := validate.Check(data)
	if err != nil {
		t.Fatal(err)
	}
	return handle.Proof(proof).Tables()
}

// Starting near the limit stands in for 2 GiB of text before this.
func TestPositionsSaturateRatherThanWrap(t *testing.T) {
	pack, tokenizer := goTables(t), Get()
	const first, count = math.MaxInt32 - 3000, 4000
	for _, pack.Kernel = range cpu.Available() {
		for unit, start := range map[string]position.Position{";": {Line: 1, Column: first}, ";\n": {Line: first, Column: 1}} {
			tokenizer.Reset(pack, bytes.Repeat([]byte(unit), count), 0, Options{})
			tokenizer.at = start
			var seen int64
			for tokens := tokenizer.Next(); len(tokens) > 0; tokens = tokenizer.Next() {
				for _, token := range tokens {
					want := int32(min(first+seen, math.MaxInt32))
					if max(token.Line, token.Column) != want || min(token.Line, token.Column) != 1 {
						t.Fatalf("%v: got %+v, want %d and 1", pack.Kernel, token, want)
					}
					seen++
				}
			}
			if seen != count {
				t.Errorf("%v: %d tokens, want %d", pack.Kernel, seen, count)
			}
		}
	}
}
