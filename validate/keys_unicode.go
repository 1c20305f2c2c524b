package validate

import (
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

func checkFold(pack *section.Pack) error {
	fold := &pack.Fold
	if fold.Case > format.Unicode {
		return malformedScalar(pack, "fold", "mode", "exact, ascii or unicode", fold.Case.String())
	}
	if err := checkLoose(pack); err != nil {
		return err
	}
	mostPages := 0
	if fold.Case == format.Unicode {
		mostPages = utf8.MaxRune/keys.FoldPage + 1
	}
	if len(fold.Pages) > mostPages {
		return malformed(pack, "fold.pages", fold.Pages, mostPages, fmt.Sprintf("at most %d pages", mostPages), fmt.Sprint(len(fold.Pages)))
	}
	return checkBelow(pack, "fold.pages", fold.Pages, len(fold.Deltas)/keys.FoldPage)
}

func checkWords(pack *section.Pack) error {
	if err := checkRanges(pack, "words.chars", pack.Words.Chars); err != nil {
		return err
	}
	return checkRanges(pack, "words.solo", pack.Words.Solo)
}

func checkRanges(pack *section.Pack, section string, ranges keys.Ranges) error {
	var next uint32
	for i, r := range ranges {
		if r.Low < next || r.High < r.Low || r.High > utf8.MaxRune {
			return malformed(pack, section, ranges, i, fmt.Sprintf("a range of code points from %#x up", next), fmt.Sprintf("%#x-%#x", r.Low, r.High))
		}
		next = r.High + 1
	}
	return nil
}
