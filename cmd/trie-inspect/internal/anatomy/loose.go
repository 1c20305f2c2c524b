package anatomy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// Matching is the options of loose matching, as trie-pack takes them. In a pack
// that is not loose, all are empty.
type Matching struct {
	Fold, Ignore string
	// Equate has each set of equal characters.
	Equate []string
}

// MatchingOf returns a pack's options.
func MatchingOf(p *section.Pack) Matching {
	loose := p.Fold.Loose
	if loose == nil {
		return Matching{}
	}
	return Matching{loose.Folds.String(), loose.Ignore, strings.FieldsFunc(loose.Equate, func(r rune) bool { return r == '\n' })}
}

// AllowedPhrases returns the number of a pack's allowed phrases.
func AllowedPhrases(p *section.Pack) int {
	if p.Allowed == nil {
		return 0
	}
	return p.Allowed.Keys.Len()
}

func describeCase(p *section.Pack) string {
	if loose := p.Fold.Loose; loose != nil && loose.Folds&format.FoldCase != 0 {
		return "full case folding"
	}
	return p.Fold.Mode().String()
}

func describeLoose(p *section.Pack) []Fact {
	loose, m := p.Fold.Loose, MatchingOf(p)
	if loose == nil {
		return nil
	}
	facts := []Fact{{"fold", m.Fold}, {"ignore", m.Ignore}, {"equate", firstFew(len(m.Equate), "set", func(i int) []byte { return []byte(m.Equate[i]) })}}
	facts = slices.DeleteFunc(facts, func(f Fact) bool { return f.Value == "" })
	var replaced, dropped int
	for r := range rune(len(loose.Pages) * keys.FoldPage) {
		if c := loose.Character(r); c.IsDropped() {
			dropped++
		} else if c.Flags&keys.Replaced != 0 {
			replaced++
		}
	}
	return append(facts, Fact{"characters", fmt.Sprintf("%s fold to others, %s are passed over", show.Number(replaced), show.Number(dropped))})
}

func describeAllowed(p *section.Pack) []Fact {
	if AllowedPhrases(p) == 0 {
		return nil
	}
	phrases := &p.Allowed.Keys
	return []Fact{
		{"phrases", firstFew(phrases.Len(), "phrase", phrases.Spelled.At)},
		{"longest phrase", fmt.Sprintf("%d bytes", phrases.Longest)},
	}
}

// firstFew counts some items and quotes the first of them, or is empty if there are none.
func firstFew(count int, noun string, item func(int) []byte) string {
	const few = 4
	if count == 0 {
		return ""
	}
	var shown []string
	for i := range min(count, few) {
		shown = append(shown, show.Brief(item(i)))
	}
	if count > few {
		shown = append(shown, "...")
	}
	return show.Count(count, noun) + ": " + strings.Join(shown, ", ")
}
