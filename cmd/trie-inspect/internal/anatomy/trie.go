package anatomy

import (
	"fmt"

	"github.com/triepack/triepack/internal/section/trie"
)

func describeTrie(t *trie.Trie) []Fact {
	var kinds [trie.KeyFork + 1]int
	var levels int
	var levelEnd, nextEnd, widest uint32 = 0, 1, 0
	for i, node := range t.Nodes {
		if uint32(i) == levelEnd {
			levels, levelEnd = levels+1, nextEnd
		}
		kinds[node.Kind()]++
		first, end := t.Children(node)
		nextEnd, widest = max(nextEnd, end), max(widest, end-first)
	}
	return []Fact{
		{"nodes", fmt.Sprintf("%d (%d forks, %d paths, %d leaves)", len(t.Nodes), kinds[trie.Fork]+kinds[trie.KeyFork], kinds[trie.Path], kinds[trie.Leaf])},
		{"levels", fmt.Sprint(levels)},
		{"most children", fmt.Sprint(widest)},
		{"distinct byte sets", fmt.Sprint(len(t.Sets))},
	}
}
