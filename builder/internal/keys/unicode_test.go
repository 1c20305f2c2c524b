package keys_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/format"
)

func TestFoldingJoinsJustTheCharactersThatSimpleFoldJoins(t *testing.T) {
	fold := keys.Fold(format.Unicode)
	for r := range rune(unicode.MaxRune + 1) {
		folded, inOrbit := fold.Rune(r), false
		for other := unicode.SimpleFold(r); ; other = unicode.SimpleFold(other) {
			inOrbit = inOrbit || other == folded
			if fold.Rune(other) != folded {
				t.Fatalf("%U folds to %U, but %U to %U", r, folded, other, fold.Rune(other))
			}
			if other == r {
				break
			}
		}
		if !inOrbit {
			t.Fatalf("%U folds to %U, which is another character", r, folded)
		}
	}
	for from, want := range map[rune]rune{'\u212a': 'k', 'ς': 'σ', 'µ': 'μ', 'ẞ': 'ß', 'İ': 'İ', 'ꭰ': 'Ꭰ'} {
		if got := fold.Rune(from); got != want {
			t.Errorf("%c folds to %c, want %c", from, got, want)
		}
	}
}

func TestAClassIsAnyPatternOfOneCharacter(t *testing.T) {
	for pattern, c := range map[string]struct{ in, out string }{
		`[a-c_]`: {"ac_", "dA"},
		`x`:      {"x", "X"},
		`[Kk]`:   {"kK", "j"},
		`(?i)k`:  {"kK\u212a", "j"},
		`.`:      {"a語", "\n"},
		`(?s).`:  {"a\n", ""},
	} {
		class, err := keys.ParseClass(pattern)
		if err != nil {
			t.Fatal(err)
		}
		for i, r := range c.in + c.out {
			if want := i < len(c.in); class.Contains(r) != want {
				t.Errorf("%s holds %q: want %v", pattern, r, want)
			}
		}
	}
	for _, pattern := range []string{`ab`, `[a-z]+`, `[`, "(?i)[" + strings.Repeat(`B-\x{1e942}`, 10_000) + "]"} {
		if _, err := keys.ParseClass(pattern); err == nil {
			t.Errorf("%.40s passed for a class", pattern)
		}
	}
}
