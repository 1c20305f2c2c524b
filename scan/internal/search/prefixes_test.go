package search_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/trie"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan/internal/search"
)

func TestPrefixesAgreeWithTheWalk(t *testing.T) {
	keys := []string{"a", "az", "az[@az[@az[@", "az[@az[@az[@az", "zя", "zяяя", "zk", "я"}
	text := []byte(strings.Repeat("aZ[@Az[@az{@ az[@az[@AZ[@az zяяЯ zяяю z\u212a Я az[`\xd1a \xe1z", 2))
	for _, mode := range []format.Case{format.Exact, format.ASCII, format.Unicode} {
		p, decided := packtest.Tables(packtest.Open(t, packtest.List(t, mode, keys...), cpu.Portable)), 0
		for start := range text {
			got, ok := search.FastPrefixes(p, text[start:])
			if !ok {
				continue
			}
			decided++
			var want []search.Match
			var walk trie.Walk
			for hit, ok := walk.Next(&p.Index, text[start:]); ok; hit, ok = walk.Next(&p.Index, text[start:]) {
				want = append(want, search.Match{Key: hit.Key, End: hit.Length})
			}
			if !slices.Equal(got, want) || walk.Starved {
				t.Errorf("%v, %q: got %v, want %v", mode, text[start:], got, want)
			}
		}
		if decided < len(text)*3/4 {
			t.Errorf("%v: the fast walk decided only %d of %d starts", mode, decided, len(text))
		}
	}
}
