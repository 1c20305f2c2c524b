package search

import (
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// Links lead from the longest key at a position to the others there, which are its
// prefixes. Each vector has an output for each key, or is empty.
type Links struct {
	// Shorter is the longest proper prefix. It is empty if no key has one.
	Shorter []Output
	// ShorterWord passes over the prefixes after which the key itself shows that
	// no word ends. If it is empty, Shorter stands in.
	ShorterWord []Output
	// First and FirstWord have the lowest id among a key and its chain of Shorter,
	// or of ShorterWord. If they are empty, a search follows the chain.
	First, FirstWord []Output
}

// For returns the two vectors that a search uses.
func (l *Links) For(wholeWords bool) (shorter, first []Output) {
	switch {
	case !wholeWords:
		return l.Shorter, l.First
	case len(l.ShorterWord) == 0:
		return l.Shorter, l.FirstWord
	default:
		return l.ShorterWord, l.FirstWord
	}
}

// FoldingKeepsWords reports whether a folded key tells where words end in all its
// spellings. It does not if, say, a is a word character and A is none.
func FoldingKeepsWords(v *keys.Vocabulary) bool {
	for from, to := range v.Fold.Changes {
		differ := v.Words.Joins(from) != v.Words.Joins(to) || v.Words.IsSolo(from) != v.Words.IsSolo(to)
		if differ || unicode.IsMark(to) && !unicode.IsMark(from) {
			return false
		}
	}
	return true
}

// MayEndWord reports whether a word can end before key[at] in some text that holds key.
func MayEndWord(words *keys.Words, key []byte, at int) bool {
	if words.CanEnd(key, at) || !words.EndIsKnown(key, at) {
		return true
	}
	if at >= keys.WordContext || key[0] < utf8.RuneSelf {
		return false
	}
	// If the key starts with nothing but joiners, the test looks through them at the
	// text before it. A Han character there would end a word if anything does.
	const han = "上"
	var room [len(han) + 2*keys.WordContext]byte
	text := append(append(room[:0], han...), key[:min(len(key), at+keys.WordContext)]...)
	return words.CanEnd(text, len(han)+at)
}

func readLinks(t flat.Table) Links {
	return Links{
		Shorter:     flat.Vector[Output](t, 0, "shorter"),
		ShorterWord: flat.Vector[Output](t, 1, "shorter_word"),
		First:       flat.Vector[Output](t, 2, "first"),
		FirstWord:   flat.Vector[Output](t, 3, "first_word"),
	}
}
