package matches

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/live"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

type result struct {
	key                      int
	start, end, line, column int64
	text                     string
}

// compare searches a file in pieces, and as a stream.
func compare(t rapid.TB, path string, pack *scan.Pack, text string, options ...scan.FindOption) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var want []result
	for m, err := range pack.FindReader(strings.NewReader(text), options...) {
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, result{m.Key, m.Start, m.End, m.Line, m.Column, string(m.Text)})
	}
	for _, countOnly := range []bool{false, true} {
		var got []result
		var count int64
		err := input.Source{Name: path}.Read(input.Options{}, func(whole *input.Text) (err error) {
			part := live.Part{Pack: pack, Text: whole, Whole: whole, Guard: func(work func() error) error { return work() }}
			count, err = (&Search{Options: options, CountOnly: countOnly}).Run(part, func(m *scan.StreamMatch) error {
				got = append(got, result{m.Key, m.Start, m.End, m.Line, m.Column, string(m.Text)})
				return nil
			})
			return err
		})
		if err != nil || count != int64(len(want)) || !countOnly && !slices.Equal(got, want) {
			t.Fatalf("%d matches, %v: %.900s\nwant %d: %.900s", count, err, fmt.Sprint(got), len(want), fmt.Sprint(want))
		}
	}
}

func packOf(t *testing.T, options builder.Options, keys ...string) *scan.Pack {
	b := builder.New(options)
	for _, key := range keys {
		if err := b.Add(key); err != nil {
			t.Fatal(err)
		}
	}
	pack, err := loader.FromBytes(packtest.Build(t, b))
	if err != nil {
		t.Fatal(err)
	}
	return pack.Pack
}

func TestPiecesGiveWhatAStreamGives(t *testing.T) {
	path := filepath.Join(t.TempDir(), "text")
	packs := []*scan.Pack{
		packOf(t, builder.Options{}, "a", "ab", "é"),
		packOf(t, builder.Options{WordChars: "[^ ]"}, "a", "ab", position.BOM+"a"),
		packOf(t, builder.Options{}, "a", "a\nb"),
		packOf(t, builder.Options{Fold: format.FoldAll}, "e", "ab"),
		packOf(t, builder.Options{Fold: format.FoldAll}, "a b"),
	}
	busy := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "ab", "b", "é", " ", "\n", "\n", position.BOM, "\xc3", "\u0301", "\u00ad"}), 0, 12)
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(busy.Draw(t, "start"), "")
		for i := range rapid.SampledFrom([]int{0, 1, 4, 7}).Draw(t, "cuts") {
			line := strings.Repeat(".", rapid.SampledFrom([]int{999, pieces.Bytes, pieces.Bytes}).Draw(t, "filler line")) + "\n"
			next := strings.Join(busy.Draw(t, "at the cut"), "")
			before := rapid.IntRange(0, len(next)).Draw(t, "bytes before the cut")
			text += strings.Repeat(line, pieces.Bytes/len(line)+1)[:(i+1)*pieces.Bytes-before-len(text)] + next
		}
		options := rapid.SliceOfN(rapid.SampledFrom([]scan.FindOption{scan.WholeWords, scan.Overlapping}), 0, 2).Draw(t, "options")
		compare(t, path, packs[rapid.IntRange(0, len(packs)-1).Draw(t, "pack")], text, options...)
	})
}

func TestDenseMatchesAndLongLinesAreNotHeld(t *testing.T) {
	path, pack := filepath.Join(t.TempDir(), "text"), packOf(t, builder.Options{}, "a")
	compare(t, path, pack, strings.Repeat("aaa\n", maxStored+100))
	compare(t, path, pack, "a\n a"+strings.Repeat(".", 2*maxLineBytes)+"a\na")
}
