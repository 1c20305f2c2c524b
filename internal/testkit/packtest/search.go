package packtest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

// FilterList is a list that provokes one kind of search filter.
type FilterList struct {
	Name string
	Case format.Case
	Keys []string
}

// FilterLists returns lists that between them use every part of the filter.
func FilterLists() []FilterList {
	return []FilterList{
		{"nibbles", format.ASCII, []string{"quartz", "jukebox", "wizard", "zephyr"}},
		{"first bytes", format.Exact, slices.Concat(strings.Split("etaoin ", ""), numbered("t%d"))},
		{"stride 1", format.Exact, slices.Concat(numbered("id%d"), numbered("no%d"))},
		{"stride 2", format.ASCII, slices.Concat(numbered("key%d"), numbered("%dth-item"))},
		{"wide grams", format.Exact, numbered("https://example.com/" + strings.Repeat("path/", 8) + "%d.html")},
		{"short and long", format.Exact, append(numbered("word%d"), "@", "ok", "C++", "word10"+strings.Repeat("!", 70))},
		{"capitals", format.Unicode, append(numbered("ключ%dσκ"), "ß", "kiss")},
	}
}

func numbered(pattern string) (keys []string) {
	for n := 10; n < 200; n += 3 {
		keys = append(keys, fmt.Sprintf(pattern, n))
	}
	return keys
}

// WideKeys returns keys with so many different bytes that a list which has them gets
// a double array in place of a full table.
func WideKeys() (keys []string) {
	for first := rune(0x4e00); len(keys) < 20; first += 97 {
		var key []rune
		for i := range rune(6) {
			key = append(key, '!'+(first+17*i)%94, first+251*i, 0x100+(first+67*i)%0x700)
		}
		keys = append(keys, string(key))
	}
	return keys
}

// LookupOnly returns the pack of some keys, without the tables that speed up search.
func LookupOnly(t T, mode format.Case, keys ...string) []byte {
	t.Helper()
	b := builder.New(builder.Options{Case: mode, LookupOnly: true})
	for _, key := range keys {
		if err := b.Add(key); err != nil {
			t.Fatalf("adding %q: %v", key, err)
		}
	}
	return Build(t, b)
}
