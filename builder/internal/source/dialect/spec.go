// Package dialect reads the TOML source of a dialect.
package dialect

import (
	"cmp"
	"fmt"
	"slices"
)

// Text is a string of a dialect, with the line that it stands on. The line is 0 if there is no source.
type Text struct {
	Value string
	Line  int
}

// Spec is a dialect as its author wrote it. An empty Text is a field that was left out.
type Spec struct {
	Name, Case, Word Text
	Skip, Trivia     []Text
	Literals         []Literals
	Fragments        []Fragment
	Modes            []Mode // in the order of the source; "main" is here only if it is declared
	Rules            []Rule
	Lines            *Lines // nil if left out
}

// Mode is a member of [modes].
type Mode struct {
	Name, Like, Rest Text
}

// Lines says which zero-width tokens the ends and the indentation of lines give.
type Lines struct {
	Line                int
	Breaks, After       []Text
	End, Indent, Dedent Text
}

// Heredoc makes a rule the opener of a here-document.
type Heredoc struct {
	Line               int
	Kind, After, Strip Text
}

// Literals is the fixed spellings of one kind.
type Literals struct {
	Kind      Text
	Spellings []Text
}

// Fragment is a named pattern.
type Fragment struct {
	Name    string
	Pattern Text
}

// Rule is a pattern rule, or a delimited rule if it has Open.
type Rule struct {
	Line                        int
	Kind                        Text
	Pattern, FollowedBy         Text
	NotBefore                   Text
	Open, Close, Escape, Suffix Text
	Doubled, Nested, Multiline  bool
	In, After, NotAfter         []Text // nil if left out, and never empty
	Push                        Text
	Pop                         bool
	Heredoc                     *Heredoc // nil if left out
}

// Mistake is something wrong in a dialect.
type Mistake struct {
	Line int
	Err  error
}

// Mistakes collects them, so that an author sees them all in one run.
type Mistakes []Mistake

// Addf notes a mistake on a line.
func (m *Mistakes) Addf(line int, format string, args ...any) {
	*m = append(*m, Mistake{line, fmt.Errorf(format, args...)})
}

// Sorted puts the mistakes in the order of their lines.
func (m *Mistakes) Sorted() Mistakes {
	slices.SortStableFunc(*m, func(a, b Mistake) int { return cmp.Compare(a.Line, b.Line) })
	return *m
}
