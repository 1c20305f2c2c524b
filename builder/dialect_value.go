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
	// Trivia lists the kinds that are shown, but are never the previous token.
	Trivia []string
	// Modes are the modes besides "main", which needs an entry only for its Rest.
	Modes []Mode
	// Lines gives the tokens of line ends and indentation. It may be nil.
	Lines *Lines
}

// Mode is a set of rules that are in force while it is on top of the stack.
type Mode struct {
	Name string
	// Like names a mode whose rules and literals this one inherits.
	Like string
	// Rest is the kind of a run of characters that nothing matches.
	Rest string
}

// Lines describes the zero-width tokens of line ends and indentation.
// They come only while the stack of modes is empty.
type Lines struct {
	// Breaks lists the kinds whose LF ends a line.
	Breaks []string
	// End is the kind of the token that ends a line that had a token.
	End string
	// After, unless it is empty, lists the kinds and spellings after which End may come.
	After []string
	// Indent and Dedent are the kinds of the tokens before a line that is indented more, or less.
	Indent, Dedent string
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

	// When limits the rule to some modes or previous tokens. With nil, the rule is in "main".
	// It is a pointer so that rules stay comparable.
	When *Condition
	// Pop leaves the current mode after the token.
	Pop bool
	// Push names a mode to enter after the token, and after any Pop.
	Push string
	// Heredoc, unless it is zero, makes the token open a here-document.
	Heredoc Heredoc
}

// Condition says where a rule competes. An empty list sets no condition, except that In defaults to "main".
type Condition struct {
	// In lists modes.
	In []string
	// After and NotAfter list the kinds and literals' spellings that the previous token must, or must not, have.
	// The empty string is the start of the text.
	After, NotAfter []string
}

// Heredoc describes the body of a here-document, which runs through the line
// that equals the first group of the rule's Pattern.
type Heredoc struct {
	// Kind is the body's kind.
	Kind string
	// After is the kind of the token after which the body starts.
	After string
	// Strip holds the characters that may stand before the word on the last line.
	Strip string
}

func (d *Dialect) spec() *dialect.Spec {
	spec := &dialect.Spec{Name: unplaced(d.Name), Word: unplaced(d.Word), Skip: allUnplaced(d.Skip), Trivia: allUnplaced(d.Trivia)}
	if d.Case != format.Exact {
		spec.Case = unplaced(d.Case.String())
	}
	for _, l := range d.Literals {
		spec.Literals = append(spec.Literals, dialect.Literals{Kind: unplaced(l.Kind), Spellings: allUnplaced(l.Spellings)})
	}
	for _, name := range slices.Sorted(maps.Keys(d.Fragments)) {
		spec.Fragments = append(spec.Fragments, dialect.Fragment{Name: name, Pattern: unplaced(d.Fragments[name])})
	}
	for _, m := range d.Modes {
		spec.Modes = append(spec.Modes, dialect.Mode{Name: unplaced(m.Name), Like: unplaced(m.Like), Rest: unplaced(m.Rest)})
	}
	for i := range d.Rules {
		spec.Rules = append(spec.Rules, d.Rules[i].spec())
	}
	if l := d.Lines; l != nil {
		spec.Lines = &dialect.Lines{
			Breaks: allUnplaced(l.Breaks), After: allUnplaced(l.After),
			End: unplaced(l.End), Indent: unplaced(l.Indent), Dedent: unplaced(l.Dedent),
		}
	}
	return spec
}

func (r *Rule) spec() dialect.Rule {
	rule := dialect.Rule{
		Kind: unplaced(r.Kind), NotBefore: unplaced(r.NotBefore),
		Pattern: unplaced(r.Pattern), FollowedBy: unplaced(r.FollowedBy),
		Open: unplaced(r.Open), Close: unplaced(r.Close), Escape: unplaced(r.Escape), Suffix: unplaced(r.Suffix),
		Doubled: r.Doubled, Nested: r.Nested, Multiline: r.Multiline,
		Push: unplaced(r.Push), Pop: r.Pop,
	}
	if when := r.When; when != nil {
		rule.In, rule.After, rule.NotAfter = allUnplaced(when.In), allUnplaced(when.After), allUnplaced(when.NotAfter)
	}
	if h := r.Heredoc; h != (Heredoc{}) {
		rule.Heredoc = &dialect.Heredoc{Kind: unplaced(h.Kind), After: unplaced(h.After), Strip: unplaced(h.Strip)}
	}
	return rule
}

// unplaced returns a text that stands on no line of any source.
func unplaced(value string) dialect.Text { return dialect.Text{Value: value} }

// allUnplaced returns nil for no values, as for a field that was left out.
func allUnplaced(values []string) (texts []dialect.Text) {
	for _, value := range values {
		texts = append(texts, unplaced(value))
	}
	return texts
}
