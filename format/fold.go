package format

import (
	"fmt"
	"slices"
	"strings"
)

// Fold is a set of the differences that loose matching passes over. It is
// fixed when a pack is built.
type Fold uint8

// The foldings.
const (
	// FoldForms equates texts that are equal under NFKC, and typographic
	// apostrophes, quotes and hyphens with their ASCII forms.
	FoldForms Fold = 1 << iota
	// FoldAccents drops the marks on Latin, Greek and Cyrillic letters, and the
	// vowel points of Hebrew and Arabic.
	FoldAccents
	// FoldCase is full case folding, with İ, ı, I and i as one letter.
	FoldCase
	// FoldSpaces takes any run of white space for one space.
	FoldSpaces
	// FoldInvisible drops default-ignorable characters, such as the soft hyphen.
	FoldInvisible

	// FoldAll is all five.
	FoldAll Fold = 1<<iota - 1
)

// MaxMatchBytes is the length of the longest loose match, in the original text.
// A longer one does not count, in a stream or in a whole text.
const MaxMatchBytes = 256 << 10

var foldNames = []string{"forms", "accents", "case", "spaces", "invisible"}

// String returns the list that [ParseFold] reads.
func (f Fold) String() string {
	if f > FoldAll {
		return fmt.Sprintf("Fold(%d)", uint8(f))
	}
	var names []string
	for bit, name := range foldNames {
		if f>>bit&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

// ParseFold returns the foldings of a list such as "forms,case". An empty list has none.
func ParseFold(list string) (Fold, error) {
	if list == "" {
		return 0, nil
	}
	var set Fold
	for name := range strings.SplitSeq(list, ",") {
		bit := slices.Index(foldNames, strings.TrimSpace(name))
		if bit < 0 {
			return 0, fmt.Errorf("unknown folding %q: use forms, accents, case, spaces or invisible", name)
		}
		set |= 1 << bit
	}
	return set, nil
}
