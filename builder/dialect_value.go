package builder

import (
	"maps"
	"slices"

	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/format"
)

// Dialect is a dialect as a Go value. Its fields mean what those of the same name
// mean in a TOML source, which docs/dialects.md describes.
type Dialect struct {
	Name string
	// Case applies to literals. [format.Exact] leaves the choice to the Builder's Options.
	Case format.Case
	// Word is a class of characters: a literal that ends in one can't match before another.
	Word string
	// Skip lists the kinds that are matched but left out of the token stream.
	Skip []string
	// Literals become the pack's keys, in order, each with its kind as its value.
	Literals []Literals
	// Fragments are patterns that others may use as {name}.
	Fragments map[string]string
	// Rules compete by length; of two that tie, the earlier wins.
	Rules []Rule
}

// Literals are the fixed spellings of one kind of token.
type Literals struct {
	Kind      string
	Spellings []string
}

// Rule describes tokens by a Pattern, or as the text from Open to Close.
// Patterns are in Go's regexp syntax, without anchors and lazy repeats.
type Rule struct {
	Kind string
	// NotBefore is a class of characters. If one follows the rule's longest match, the rule fails.
	NotBefore string

	// Pattern matches the token.
	Pattern string
	// FollowedBy is a pattern of a fixed number of characters that must come after Pattern.
	// They count toward the longest match, but are not part of the token.
	FollowedBy string

	// Open is the pattern that starts a delimited token.
	Open string
	// Close is the plain text that ends it, where \1 stands for what Open's first group matched.
	Close string
	// Escape is plain text that makes itself and the next character content.
	Escape string
	// Suffix is a pattern that joins the token if it matches right after Close.
	Suffix string
	// Doubled makes Close, written twice, content.
	Doubled bool
	// Nested makes each Open inside the token need a Close of its own.
	Nested bool
	// Multiline allows an unescaped LF inside the token.
	Multiline bool
}

func (d *Dialect) spec() *dialect.Spec {
	spec := &dialect.Spec{Name: unplaced(d.Name), Word: unplaced(d.Word), Skip: allUnplaced(d.Skip)}
	if d.Case != format.Exact {
		spec.Case = unplaced(d.Case.String())
	}
	for _, l := range d.Literals {
		spec.Literals = append(spec.Literals, dialect.Literals{Kind: unplaced(l.Kind), Spellings: allUnplaced(l.Spellings)})
	}
	for _, name := range slices.Sorted(maps.Keys(d.Fragments)) {
		spec.Fragments = append(spec.Fragments, dialect.Fragment{Name: name, Pattern: unplaced(d.Fragments[name])})
	}
	for _, r := range d.Rules {
		spec.Rules = append(spec.Rules, dialect.Rule{
			Kind: unplaced(r.Kind), NotBefore: unplaced(r.NotBefore),
			Pattern: unplaced(r.Pattern), FollowedBy: unplaced(r.FollowedBy),
			Open: unplaced(r.Open), Close: unplaced(r.Close), Escape: unplaced(r.Escape), Suffix: unplaced(r.Suffix),
			Doubled: r.Doubled, Nested: r.Nested, Multiline: r.Multiline,
		})
	}
	return spec
}

// unplaced returns a text that stands on no line of any source.
func unplaced(value string) dialect.Text { return dialect.Text{Value: value} }

func allUnplaced(values []string) []dialect.Text {
	texts := make([]dialect.Text, len(values))
	for i, value := range values {
		texts[i] = unplaced(value)
	}
	return texts
}
