package keys

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/triepack/triepack/internal/section/keys"
)

// An Equation is characters that stand for each other.
type Equation struct {
	Characters string
	// Place starts an error about them, as in "same.txt:3".
	Place string
}

// Check says what is wrong with an equation under this folding.
func (f *Folding) Check(e Equation) error {
	_, err := rules{f.Folds, f.Case}.members(e)
	return err
}

// members returns an equation's characters, folded.
func (u rules) members(e Equation) (members []rune, err error) {
	text := e.Characters
	if u.normalizes() {
		text = norm.NFC.String(text)
	}
	switch {
	case !utf8.ValidString(text):
		err = errors.New("the characters to equate are not valid UTF-8")
	case utf8.RuneCountInString(text) < 2:
		err = fmt.Errorf("%q has nothing to be equal to: put two or more characters together", text)
	}
	for _, r := range text {
		folded := []rune(u.compose(u.parts(r)))
		switch {
		case err != nil:
		case len(folded) != 1:
			err = fmt.Errorf("%q (%U) cannot be equated, since it folds to %q and not to one character", r, r, string(folded))
		case u.flags(folded[0])&keys.Mark != 0:
			err = fmt.Errorf("%U cannot be equated, since it is a mark and belongs to the letter before it", r)
		default:
			members = append(members, folded[0])
		}
	}
	if err != nil && e.Place != "" {
		err = fmt.Errorf("%s: %w", e.Place, err)
	}
	return members, err
}

// equalCharacters maps each equated character, once folded, to the one that stands for its set.
type equalCharacters map[rune]rune

func (e equalCharacters) representative(r rune) rune {
	if other, ok := e[r]; ok {
		return other
	}
	return r
}

// equalCharacters joins the equations that share a character, by union-find.
func (f *Folding) equalCharacters() (equalCharacters, error) {
	parents, ranks := equalCharacters{}, map[rune]int{}
	root := func(r rune) rune {
		for parents[r] != r {
			parents[r] = parents[parents[r]]
			r = parents[r]
		}
		return r
	}
	// The shortest character stands for a set, so that equating never lengthens
	// a text; of those, the first named. A space comes before all, to make runs.
	order := func(r rune) int {
		if r == ' ' {
			return 0
		}
		return utf8.RuneLen(r)
	}
	for _, equation := range f.Equate {
		members, err := rules{f.Folds, f.Case}.members(equation)
		if err != nil {
			return nil, err
		}
		for _, r := range members {
			if _, known := parents[r]; !known {
				parents[r], ranks[r] = r, len(ranks)
			}
			a, b := root(members[0]), root(r)
			if cmp.Or(order(a)-order(b), ranks[a]-ranks[b]) > 0 {
				a, b = b, a
			}
			parents[b] = a
		}
	}
	for r := range parents {
		parents[r] = root(r)
	}
	return parents, nil
}

// String has a line for each set, in an order that depends only on the sets.
func (e equalCharacters) String() string {
	var lines [][]rune
	lineOf := map[rune]int{}
	for _, r := range slices.Sorted(maps.Keys(e)) {
		if _, ok := lineOf[e[r]]; !ok {
			lineOf[e[r]], lines = len(lines), append(lines, nil)
		}
		lines[lineOf[e[r]]] = append(lines[lineOf[e[r]]], r)
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(string(line) + "\n")
	}
	return text.String()
}
