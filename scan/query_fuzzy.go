package scan

import (
	"fmt"
	"iter"
	"runtime"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/scan/internal/trie"
)

// MaxEdits is the most edits that [Pack.LookupFuzzy] allows: 3.
const MaxEdits = trie.MaxEdits

// FuzzyMatch is a key that is near a word.
type FuzzyMatch struct {
	// Key is the key's id.
	Key int
	// Distance is the fewest edits that turn the word into the key.
	Distance int
}

// LookupFuzzy yields the keys within so many edits of word, nearest first and
// then by id. An edit inserts, deletes or changes one character or swaps two
// neighbours, and no character is edited twice (optimal string alignment). Word
// and keys are compared as the pack folds them; an invalid byte is a character
// that no key has. A word that is an allowed phrase has no near keys.
//
// Each distance is searched only when the nearer keys have been taken, so a
// caller that stops early saves most of the work. It panics unless edits is from
// 0 to [MaxEdits].
func (p *Pack) LookupFuzzy(word []byte, edits int) iter.Seq[FuzzyMatch] {
	return func(yield func(FuzzyMatch) bool) { p.lookupFuzzy(word, edits, yield) }
}

func (p *Pack) lookupFuzzy(word []byte, edits int, yield func(FuzzyMatch) bool) {
	if edits < 0 || edits > MaxEdits {
		panic(fmt.Sprintf("triepack: LookupFuzzy allows 0 to %d edits, not %d", MaxEdits, edits))
	}
	t := p.tables()
	defer runtime.KeepAlive(t)
	scratch := keys.BorrowScratch()
	defer scratch.Release()
	scratch.Folded = t.Fold.Append(scratch.Folded, word)
	if len(scratch.Folded) > t.Keys.Longest+edits*utf8.UTFMax {
		return
	}
	if t.Allowed != nil {
		if _, allowed := t.Allowed.LookupFolded(scratch.Folded); allowed {
			return
		}
	}
	search := trie.NewFuzzy(scratch.Folded)
	defer search.Release()
	for distance := range edits + 1 {
		for _, id := range search.KeysAt(&t.Index, distance) {
			if !yield(FuzzyMatch{int(id), distance}) {
				return
			}
		}
	}
}
