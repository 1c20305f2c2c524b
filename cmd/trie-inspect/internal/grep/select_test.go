package grep

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func TestSearchingManyLinesAtOnceSelectsWhatEachLineAloneDoes(t *testing.T) {
	var packs []*loader.Pack
	for _, keys := range [][]string{{"a", "ab", "b a"}, {"a\nb", "b", "\na", "a\n"}, {"é", "K"}} {
		pack, err := loader.FromBytes(packtest.List(t, format.Unicode, keys...))
		if err != nil {
			t.Fatal(err)
		}
		packs = append(packs, pack)
	}
	parts := []string{"a", "b", " ", "\n", "\n", "É", "\u212a", strings.Repeat("a ", restartBytes)}
	rapid.Check(t, func(t *rapid.T) {
		text := []byte(strings.Join(rapid.SliceOf(rapid.SampledFrom(parts)).Draw(t, "text"), "") + "\n")
		g := &Grep{Options: Options{WholeWords: rapid.Bool().Draw(t, "-w"), WholeLines: rapid.Bool().Draw(t, "-x")}}
		var s selector
		s.bind(g, packs[rapid.IntRange(0, len(packs)-1).Draw(t, "pack")].Pack)
		var got selection
		s.choose(text, &got, rapid.Bool().Draw(t, "with matches"))
		want := selection{hasMatches: got.hasMatches}
		s.chooseByLine(text, &want)
		if got.count != want.count || !slices.Equal(got.runs, want.runs) || !slices.Equal(got.matches, want.matches) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
