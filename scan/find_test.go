package scan_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/guard"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// eachFilterList runs a test on each kind of filter, with a text full of its keys.
func eachFilterList(t *testing.T, size int, test func(*testing.T, packtest.FilterList, []findPath, []byte)) {
	for _, list := range packtest.FilterLists() {
		t.Run(list.Name, func(t *testing.T) {
			s := newFindSample(1)
			s.keys, s.alphabet = list.Keys, []rune(strings.ToUpper(list.Keys[0])+list.Keys[0]+" ſ\u212a")
			test(t, list, findPaths(t, packtest.List(t, list.Case, list.Keys...)), s.text(size))
		})
	}
}

func TestFindInLongTexts(t *testing.T) {
	size := 20_000
	if testing.Short() {
		size = 1500
	}
	eachFilterList(t, size, func(t *testing.T, list packtest.FilterList, paths []findPath, text []byte) {
		for _, options := range findOptionSets {
			want := slices.Collect(paths[0].Find(text, options))
			if len(want) == 0 {
				t.Fatalf("options %d: the text has no match", options)
			}
			for _, path := range paths[1:] {
				checkFind(t, path, text, options, want)
				checkFindStream(t, path, text, options, want, size/2)
			}
		}
	})
}

// A block has room to remember only so many of the keys that it has found.
func TestFindKeysAtEveryPosition(t *testing.T) {
	keys := slices.Concat([]string{"xxxxx", "xxxxxx"}, packtest.FilterLists()[3].Keys)
	for length := 1; length <= 20; length++ {
		keys = append(keys, strings.Repeat("y", 4+length))
	}
	text := slices.Concat(bytes.Repeat([]byte("x"), 5000), bytes.Repeat([]byte("y"), 60))
	paths := findPaths(t, packtest.List(t, format.Exact, keys...))
	for _, options := range []scan.FindOption{0, scan.Overlapping} {
		want := bruteFind(keys, format.Exact, text, options)
		for _, path := range paths {
			checkFind(t, path, text, options, want)
		}
	}
}

func TestFindBetweenGuardPages(t *testing.T) {
	longest, step := 600, 1
	if testing.Short() {
		longest, step = 340, 17
	}
	eachFilterList(t, longest, func(t *testing.T, _ packtest.FilterList, paths []findPath, text []byte) {
		region := guard.New(t, longest)
		for length := 0; length <= longest; length += step {
			options := findOptionSets[length%len(findOptionSets)]
			want := slices.Collect(paths[0].Find(text[:length], options))
			for _, path := range paths {
				for _, place := range []func([]byte) []byte{region.AtStart, region.AtEnd} {
					if got := slices.Collect(path.Find(place(text[:length]), options)); !slices.Equal(got, want) {
						t.Fatalf("%s, %d bytes: got %v, want %v", path.name, length, got, want)
					}
				}
			}
		}
	})
}

func TestFindAllocatesNothing(t *testing.T) {
	eachFilterList(t, 100, func(t *testing.T, _ packtest.FilterList, paths []findPath, text []byte) {
		pack := paths[len(paths)-1]
		finder, batch, out := pack.NewFinder(nil), make([]scan.Match, 200), make([]byte, 0, 1000)
		for name, operation := range map[string]func(){
			"Find": func() {
				for range pack.Find(text, scan.WholeWords, scan.Overlapping) {
					break
				}
			},
			"Contains": func() { pack.Contains(text) },
			"Replace":  func() { pack.Replace(out, text, scan.WithValues()) },
			"Finder":   func() { finder.Reset(text); finder.Fill(batch) },
		} {
			if allocations := packtest.Allocations(t, operation); allocations != 0 {
				t.Errorf("%s made %v allocations", name, allocations)
			}
		}
	})
}

func TestFindDeliversBeforeItReadsOn(t *testing.T) {
	for _, path := range findPaths(t, packtest.List(t, format.Exact, "key")) {
		text := []byte("key" + strings.Repeat(" ", 20_000) + "key")
		found := 0
		for range path.Find(text) {
			found++
			copy(text[len(text)-3:], "---")
		}
		if found != 1 {
			t.Errorf("%s: the end of the text was searched before its start was delivered", path.name)
		}
	}
}

func TestFinderResetsInMidText(t *testing.T) {
	for _, path := range findPaths(t, packtest.List(t, format.Exact, "a", "aa")) {
		finder, batch := path.NewFinder([]byte("aaaa"), scan.Overlapping), make([]scan.Match, 4)
		finder.Fill(batch[:1])
		finder.Reset([]byte("-a"))
		if n := finder.Fill(batch); n != 1 || batch[0] != (scan.Match{Start: 1, End: 2}) {
			t.Errorf("%s: got %v", path.name, batch[:n])
		}
	}
}

func TestFindWithWordCharactersOfItsOwn(t *testing.T) {
	b := builder.New(builder.Options{WordChars: `[^ 0-9]`})
	if err := b.Add("ab"); err != nil {
		t.Fatal(err)
	}
	text := []byte("\ufeffab 1ab2 -ab 上ab ab\xff \ufeffab" + strings.Repeat(" -ababab", 50) + " ab")
	want := []scan.Match{{Start: 3, End: 5}, {Start: 7, End: 9}, {Start: len(text) - 2, End: len(text)}}
	for _, path := range findPaths(t, packtest.Build(t, b)) {
		checkFind(t, path, text, scan.WholeWords, want)
		checkFindStream(t, path, text, scan.WholeWords, want, 1, 4, 27)
	}
}
