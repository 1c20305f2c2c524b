package grep

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func TestSearchingManyLinesAtOnceSelectsWhatEachLineAloneDoes(t *testing.T) {
	var packs []*loader.Pack
	for _, list := range []struct {
		options       builder.Options
		keys, allowed []string
	}{
		{keys: []string{"a", "ab", "b a"}, allowed: []string{"aba"}},
		{keys: []string{"a\nb", "b", "\na", "a\n"}},
		{options: builder.Options{Case: format.Unicode}, keys: []string{"é", "K"}},
		{options: builder.Options{WordChars: "[^ ]"}, keys: []string{"a"}},
		{options: builder.Options{Ignore: `\s`}, keys: []string{"ab", "b"}},
		{options: builder.Options{Fold: format.FoldAll}, keys: []string{"a b", "b", "e"}},
		{options: builder.Options{Fold: format.FoldAll}, keys: []string{"a"}, allowed: []string{"a b"}},
	} {
		b := builder.New(list.options)
		var err error
		for _, key := range list.keys {
			err = errors.Join(err, b.Add(key))
		}
		for _, phrase := range list.allowed {
			err = errors.Join(err, b.Allow(phrase))
		}
		pack, loadErr := loader.FromBytes(packtest.Build(t, b))
		if err = errors.Join(err, loadErr); err != nil {
			t.Fatal(err)
		}
		packs = append(packs, pack)
	}
	parts := []string{"a", "b", " ", "\n", "\n", "É", "\u212a", "\u0301", "\u00ad", strings.Repeat("a ", restartBytes)}
	rapid.Check(t, func(t *rapid.T) {
		text := []byte(strings.Join(rapid.SliceOf(rapid.SampledFrom(parts)).Draw(t, "text"), "") + "\n")
		g := &Grep{Options: Options{WholeWords: rapid.Bool().Draw(t, "-w"), WholeLines: rapid.Bool().Draw(t, "-x")}}
		var s selector
		s.bind(g, packs[rapid.IntRange(0, len(packs)-1).Draw(t, "pack")].Pack)
		var got selection
		s.choose(text, &got, rapid.Bool().Draw(t, "with matches"))
		want := selection{hasMatches: got.hasMatches}
		s.chooseByLine(text, 0, &want)
		if got.count != want.count || !slices.Equal(got.runs, want.runs) || !slices.Equal(got.matches, want.matches) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
