package lexer

import (
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/lexer/pattern"
)

// The tokens of a delimited rule are not a regular language in general. To reason about who wins,
// they are bounded by two that are.

// newFloor returns texts that the rule's token covers at the least when they start the input,
// provided that no opener starts a longer one. It returns nil if it can promise none.
func (r *rule) newFloor() *pattern.Node {
	escape := r.Escape.Value
	if r.closer == "" || r.notBefore != nil || r.Nested && escape != "" {
		return nil
	}
	stops := []rune{[]rune(r.closer)[0]}
	if !r.Multiline {
		stops = append(stops, '\n')
	}
	content := pattern.Char(pattern.Except(stops...))
	if escape != "" {
		content = pattern.Choice(
			pattern.Char(pattern.Except(append(stops, []rune(escape)[0])...)),
			pattern.Concat(pattern.Text(escape), pattern.Char(pattern.Except('\n'))),
		)
	}
	floor := pattern.Concat(r.start.node, pattern.Repeat(content, 0, pattern.Unbounded))
	if r.group != nil || strings.HasPrefix(escape, r.closer) {
		return floor
	}
	return pattern.Concat(floor, pattern.Repeat(pattern.Text(r.closer), 0, 1))
}

// newCeiling returns texts among which are all the rule's tokens, closed or not.
func (r *rule) newCeiling() *pattern.Node {
	content := pattern.Except('\n')
	if r.Multiline || r.Nested || r.group != nil || r.suffix != nil || r.Escape.Value != "" || strings.Contains(r.closer, "\n") {
		content = pattern.Except()
	}
	return pattern.Concat(r.start.node, pattern.Repeat(pattern.Char(content), 0, pattern.Unbounded))
}

func (r *rule) bounds() []*pattern.Node {
	return slices.DeleteFunc([]*pattern.Node{r.floor, r.ceiling}, func(n *pattern.Node) bool { return n == nil })
}

// endsLike reports whether two delimited rules end a token in the same place whenever their
// openers end in the same place.
func (r *rule) endsLike(other *rule) bool {
	if (r.Nested || r.group != nil) && r.Open.Value != other.Open.Value {
		return false
	}
	return r.Close.Value == other.Close.Value && r.Escape.Value == other.Escape.Value &&
		r.Suffix.Value == other.Suffix.Value && r.NotBefore.Value == other.NotBefore.Value &&
		r.Doubled == other.Doubled && r.Nested == other.Nested && r.Multiline == other.Multiline
}
