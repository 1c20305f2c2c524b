package validate

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// checkLoose proves that every code point leads to a character, and that folding
// gives valid UTF-8 of bounded length.
func checkLoose(pack *section.Pack) error {
	loose := pack.Fold.Loose
	const mostPages = utf8.MaxRune/keys.FoldPage + 1
	switch {
	case loose == nil:
		return nil
	case pack.Fold.Case != format.Exact:
		return malformedScalar(pack, "fold", "mode", "exact, beside loose tables", pack.Fold.Case.String())
	case loose.Folds > format.FoldAll:
		return malformedScalar(pack, "fold.loose", "folds", "a set of the five foldings", loose.Folds.String())
	case loose.Case > format.Unicode:
		return malformedScalar(pack, "fold.loose", "mode", "exact, ascii or unicode", loose.Case.String())
	case len(loose.Pages) > mostPages:
		return malformed(pack, "fold.loose.pages", loose.Pages, mostPages, fmt.Sprintf("at most %d pages", mostPages), fmt.Sprint(len(loose.Pages)))
	}
	if err := cmp.Or(
		checkBelow(pack, "fold.loose.pages", loose.Pages, len(loose.Entries)/keys.FoldPage),
		checkBelow(pack, "fold.loose.entries", loose.Entries, len(loose.Characters)),
		checkCharacters(pack, loose),
	); err != nil {
		return err
	}
	if err := checkLooseASCII(pack, loose); err != nil {
		return err
	}
	loose.Prepare()
	return nil
}

func checkCharacters(pack *section.Pack, loose *keys.Loose) error {
	for i, c := range loose.Characters {
		end := uint64(c.Text) + uint64(c.Folded) + uint64(c.Parts)
		if max(c.Folded, c.Parts) > keys.MaxFolded || end > uint64(len(loose.Text)) {
			expected := fmt.Sprintf("strings of at most %d bytes in a text of %d", keys.MaxFolded, len(loose.Text))
			return malformed(pack, "fold.loose.characters", loose.Characters, i, expected, fmt.Sprintf("%d and %d bytes at %d", c.Folded, c.Parts, c.Text))
		}
		if folded, parts := loose.FoldedText(c), loose.PartsText(c); !utf8.Valid(folded) || !utf8.Valid(parts) {
			return malformed(pack, "fold.loose.characters", loose.Characters, i, "valid UTF-8", fmt.Sprintf("%q and %q", folded, parts))
		}
	}
	return nil
}

// checkLooseASCII proves what lets the kernels fold ASCII with one table of bytes.
func checkLooseASCII(pack *section.Pack, loose *keys.Loose) error {
	for r := range rune(utf8.RuneSelf) {
		if c := loose.Character(r); c.Folded > 1 || c.Combines() {
			entry := int(loose.Pages[r/keys.FoldPage])*keys.FoldPage + int(r%keys.FoldPage)
			return malformed(pack, "fold.loose.entries", loose.Entries, entry, fmt.Sprintf("%q to fold to at most one byte, and not to combine", r), fmt.Sprintf("%+v", c))
		}
	}
	return nil
}

// verifyCompositions proves that a binary search finds each. The loose tables
// define the folding, so there is nothing else for them to agree with.
func verifyCompositions(pack *section.Pack) error {
	if pack.Fold.Loose == nil {
		return nil
	}
	var previous keys.Composition
	all := pack.Fold.Loose.Compositions
	for i, c := range all {
		if cmp.Or(cmp.Compare(c.First, previous.First), cmp.Compare(c.Second, previous.Second)) <= 0 || !utf8.ValidRune(rune(c.Composite)) {
			return malformed(pack, "fold.loose.compositions", all, i, fmt.Sprintf("a pair after %+v that makes a character", previous), fmt.Sprintf("%+v", c))
		}
		previous = c
	}
	return nil
}
