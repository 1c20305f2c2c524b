package keys

import (
	"sync"
	"unicode"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// Fold returns the folding for a mode. Callers share its tables.
func Fold(mode format.Case) keys.Fold {
	if mode == format.Unicode {
		return unicodeFold()
	}
	return keys.NewFold(mode, nil, nil)
}

var unicodeFold = sync.OnceValue(func() keys.Fold {
	var pages []uint16
	var deltas []int32
	known := map[[keys.FoldPage]int32]uint16{}
	last := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	for start := rune(0); start <= last; start += keys.FoldPage {
		var page [keys.FoldPage]int32
		for i := range page {
			r := start + rune(i)
			page[i] = folded(r) - r
		}
		if _, ok := known[page]; !ok {
			known[page] = uint16(len(known))
			deltas = append(deltas, page[:]...)
		}
		pages = append(pages, known[page])
	}
	return keys.NewFold(format.Unicode, pages, deltas)
})

// folded picks one of the characters that equal r under simple folding. Like
// Unicode's own table, it takes the lower case, except in Cherokee.
func folded(r rune) rune {
	if unicode.SimpleFold(r) == r {
		return r // İ and ı have case mappings, but no simple folding.
	}
	if unicode.Is(unicode.Cherokee, r) {
		return unicode.ToUpper(r)
	}
	lowest := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		lowest = min(lowest, other)
	}
	return unicode.ToLower(unicode.ToUpper(lowest))
}
