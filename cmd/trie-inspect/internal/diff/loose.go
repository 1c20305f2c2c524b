package diff

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// The subjects of loose matching.
const (
	// Equate is a set of characters that stand for each other.
	Equate Subject = "equate"
	// Allowed is an allowed phrase.
	Allowed Subject = "allowed"
)

// IsText reports whether the subject's name is any text, and so needs quotes.
func (s Subject) IsText() bool { return s == Key || s == Equate || s == Allowed }

// looseOptions compares the options of loose matching, and if they agree, the tables.
func looseOptions(before, after *section.Pack, report func(Change)) {
	was, is := anatomy.MatchingOf(before), anatomy.MatchingOf(after)
	same := before.Fold.Mode() == after.Fold.Mode()
	differ := func(c Change) {
		same = false
		report(c)
	}
	for _, option := range [][3]string{{"fold", was.Fold, is.Fold}, {"ignore", was.Ignore, is.Ignore}} {
		if name, was, is := option[0], option[1], option[2]; was != is {
			differ(Change{Subject: Option, Action: Changed, Name: name, Old: Value{was, was != ""}, New: Value{is, is != ""}})
		}
	}
	members(Equate, was.Equate, is.Equate, differ)
	if same && before.Fold.Loose != nil && after.Fold.Loose != nil {
		if r, found := foldsApart(before.Fold.Loose, after.Fold.Loose); found {
			note := fmt.Sprintf("the tables differ, for one on %s, %U", show.Quoted([]byte(string(r))), r)
			report(Change{Subject: Option, Action: Changed, Name: "fold", Note: note})
		}
	}
}

// foldsApart finds a character that two tables treat differently, as those of two
// Unicode versions do. Which member stands for an equated set makes no difference.
func foldsApart(before, after *keys.Loose) (rune, bool) {
	var was, is, again []byte
	for r := range rune(max(len(before.Pages), len(after.Pages)) * keys.FoldPage) {
		a, b := before.Character(r), after.Character(r)
		if a == (keys.Character{}) && b == a {
			continue
		}
		text := utf8.AppendRune(nil, r)
		was, is = before.Append(was[:0], text, keys.MaxFolded), after.Append(is[:0], text, keys.MaxFolded)
		again = before.Append(again[:0], is, keys.MaxFolded)
		if !bytes.Equal(was, is) && (before.Equate == "" || !bytes.Equal(was, again)) ||
			(a.Flags^b.Flags)&^keys.Replaced != 0 || a.CombiningClass != b.CombiningClass {
			return r, true
		}
	}
	return 0, false
}

func allowedPhrases(before, after *section.Pack, report func(Change)) {
	spellings := func(p *section.Pack) (phrases []string) {
		for id := range anatomy.AllowedPhrases(p) {
			phrases = append(phrases, string(p.Allowed.Keys.Spelled.At(id)))
		}
		return phrases
	}
	members(Allowed, spellings(before), spellings(after), report)
}

// members reports what only one of two sets has.
func members(subject Subject, before, after []string, report func(Change)) {
	lacking := func(action Action, all, others []string) {
		others = slices.Sorted(slices.Values(others))
		for _, name := range all {
			if _, found := slices.BinarySearch(others, name); !found {
				report(Change{Subject: subject, Action: action, Name: name})
			}
		}
	}
	lacking(Removed, before, after)
	lacking(Added, after, before)
}
