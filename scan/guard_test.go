package scan_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/guard"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// Each start in these texts goes deep into the trie, so the search turns to the automaton.
func TestAutomataBetweenGuardPages(t *testing.T) {
	deep := []string{strings.Repeat("a", 60) + "b", "baa"}
	text := []byte(strings.Repeat(strings.Repeat("a", 700)+"b", 40))
	region := guard.New(t, len(text))
	for hasTable, keys := range map[bool][]string{true: deep, false: slices.Concat(deep, packtest.WideKeys())} {
		paths := findPaths(t, packtest.List(t, format.Exact, keys...))
		for _, path := range paths[1:] {
			a := &packtest.Tables(path.Pack).Filter.Backward
			if !a.Present() || a.HasTable() != hasTable {
				t.Fatalf("want an automaton for which HasTable is %v", hasTable)
			}
			a.Classes, a.Table = guard.Copy(t, a.Classes), guard.Copy(t, a.Table)
			a.Units, a.Outputs = guard.Copy(t, a.Units), guard.Copy(t, a.Outputs)
		}
		for _, cut := range []int{0, 1, 7, 8, 15, 16, 17} {
			want := slices.Collect(paths[0].Find(text[cut:]))
			for _, path := range paths[1:] {
				for _, place := range []func([]byte) []byte{region.AtStart, region.AtEnd} {
					if got := slices.Collect(path.Find(place(text[cut:]))); !slices.Equal(got, want) {
						t.Fatalf("%s, from byte %d: got %v, want %v", path.name, cut, got, want)
					}
				}
			}
		}
	}
}
