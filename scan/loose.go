package scan

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/trie"
)

// Fold returns the differences that the pack's matching passes over, beyond its [Pack.Case].
func (p *Pack) Fold() format.Fold {
	if loose := p.tables().Fold.Loose; loose != nil {
		return loose.Folds
	}
	return 0
}

// prefixOf describes a key that starts text. A loose match need not have the lines
// and columns of its key, so they are counted in the text.
func prefixOf(t *section.Pack, text []byte, hit trie.Hit) Prefix {
	if t.Fold.Loose == nil {
		return Prefix{hit.Key, hit.Length, hit.Delta.Lines(), hit.Delta.Columns()}
	}
	end := position.Start().After(text[position.BOMLength(text[:hit.Length]):hit.Length])
	return Prefix{hit.Key, hit.Length, int(end.Line - 1), int(end.Column - 1)}
}
