package packtest

import (
	"fmt"
	"slices"
	"strings"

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
