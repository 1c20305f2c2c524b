package keytree

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func TestLabelsSpellEachKeyOnceInWholeCharacters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOfDistinct(rapid.StringMatching(`[abавм中丮]{1,4}`), rapid.ID).Draw(t, "keys")
		prefix := rapid.StringMatching(`[aв]?`).Draw(t, "prefix")
		pack := packtest.Open(t, packtest.List(t, format.Exact, keys...), cpu.Portable)

		var got []string
		var visit func(b Branch, path string)
		visit = func(b Branch, path string) {
			path += string(b.Label)
			id, isKey := b.Key()
			if isKey {
				got = append(got, path)
			}
			children := slices.Collect(b.Children)
			if isKey && keys[id] != path || !utf8.Valid(b.Label) || !isKey && len(children) < 2 && path != prefix {
				t.Fatalf("at %q: key %d, label %q, %d children", path, id, b.Label, len(children))
			}
			for _, child := range children {
				visit(child, path)
			}
		}
		visit(Root(packtest.Tables(pack), prefix), "")

		want := slices.Sorted(slices.Values(keys))
		want = slices.DeleteFunc(want, func(key string) bool { return !strings.HasPrefix(key, prefix) })
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
