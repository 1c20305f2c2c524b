package lexer

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// hasState reports whether the tokens depend on anything that a reader without state would pass over.
func (c *Compiled) hasState() bool {
	main := &c.modes[lexer.MainMode]
	return c.spec.Lines != nil || main.Rest.Value != "" || slices.ContainsFunc(c.rules, func(r *rule) bool {
		return !r.onlyInMain() || r.filtered() || r.Push.Value != "" || r.Pop || r.Heredoc != nil
	})
}

// stateKinds returns the kinds that neither literals nor rules make.
func (c *Compiled) stateKinds() (kinds []string) {
	for _, m := range c.modes {
		kinds = append(kinds, m.Rest.Value)
	}
	for _, r := range c.rules {
		if r.Heredoc != nil {
			kinds = append(kinds, r.Heredoc.Kind.Value)
		}
	}
	if lines := c.spec.Lines; lines != nil {
		kinds = append(kinds, lines.End.Value, lines.Indent.Value, lines.Dedent.Value)
	}
	return slices.DeleteFunc(kinds, func(kind string) bool { return kind == "" })
}

// stateWriter fills in the Stateful table of a lexer that has its kinds.
type stateWriter struct {
	*Compiled
	dialect.Mistakes
	pack  *section.Pack
	lexer *lexer.Lexer
	kinds map[string]int
}

func (w *stateWriter) write() {
	roles := make([]lexer.Roles, len(w.kinds))
	for _, kind := range w.spec.Trivia {
		roles[w.kind("trivia", kind)] |= lexer.Trivia
	}
	if !w.hasState() {
		return
	}
	s := &w.lexer.Stateful
	s.Roles = roles
	w.writeModes(s)
	w.writeActions(s)
	w.writeLines(s)
	w.writePrevious(s)
}

// kind returns the number of a kind that must be known, and not be "error".
func (w *stateWriter) kind(field string, name dialect.Text) uint16 {
	number, known := w.kinds[name.Value]
	if !known {
		w.Addf(name.Line, "%s: no literal or rule has the kind %q", field, name.Value)
	} else if number == lexer.ErrorKind {
		w.Addf(name.Line, "%s: the reserved kind %q can't stand here", field, errorKind)
	}
	return uint16(number)
}

// optionalKind returns the number of one of stateKinds, or 0 if the field was left out.
func (w *stateWriter) optionalKind(name dialect.Text) uint16 { return uint16(w.kinds[name.Value]) }

// zeroWidth reports whether only [lines] makes tokens of a kind.
func (w *stateWriter) zeroWidth(kind uint16) bool {
	s := &w.lexer.Stateful
	return kind != lexer.ErrorKind && (kind == s.LineEnd || kind == s.Indent || kind == s.Dedent) &&
		!slices.ContainsFunc(w.lexer.Rules, func(r lexer.Rule) bool { return r.Kind == kind }) &&
		!slices.ContainsFunc(s.Modes, func(m lexer.Mode) bool { return m.Rest == kind }) &&
		!slices.Contains(w.lexer.KeyKinds, kind)
}

func (w *stateWriter) writeModes(s *lexer.Stateful) {
	for _, m := range w.modes {
		parent := m.lineage[min(1, len(m.lineage)-1)]
		s.Modes = append(s.Modes, lexer.Mode{Like: uint16(parent), Rest: w.optionalKind(m.Rest)})
		s.ModeNames.Append([]byte(m.Name.Value))
		for _, r := range w.rules {
			s.Ranks = append(s.Ranks, m.rank(r.modes...))
		}
		s.Ranks = append(s.Ranks, m.rank(lexer.MainMode))
	}
}

func (w *stateWriter) writeActions(s *lexer.Stateful) {
	for _, r := range w.rules {
		action, strip := lexer.Action{Pop: bit[uint16](r.Pop, 1), Push: uint16(1 + w.modeNumber(r.Push.Value))}, ""
		if h := r.Heredoc; h != nil {
			action.Body, action.Trigger, strip = w.optionalKind(h.Kind), w.kind(r.name+": heredoc: after", h.After), h.Strip.Value
		}
		s.Actions = append(s.Actions, action)
		s.Strips.Append([]byte(strip))
		s.RuleConditions.Append([]byte(r.conditions()))
	}
}

func (w *stateWriter) writeLines(s *lexer.Stateful) {
	lines := w.spec.Lines
	if lines == nil {
		return
	}
	s.LineEnd, s.Indent, s.Dedent = w.optionalKind(lines.End), w.optionalKind(lines.Indent), w.optionalKind(lines.Dedent)
	for _, name := range lines.Breaks {
		kind := w.kind("lines: breaks", name)
		if s.Roles[kind] |= lexer.Break; w.zeroWidth(kind) {
			w.Addf(cmp.Or(name.Line, lines.Line), "lines: breaks: tokens of the kind %q have no width; name the kind of the rule that matches the LF", name.Value)
		}
	}
	s.LinesSource = clauses(listed("breaks", lines.Breaks...), named("end", lines.End), listed("after", lines.After...),
		named("indent", lines.Indent), named("dedent", lines.Dedent))
}

// conditions sums up for people what a rule has to do with the state.
func (r *rule) conditions() string {
	var pop, heredoc string
	if r.Pop {
		pop = "pop"
	}
	if h := r.Heredoc; h != nil {
		heredoc = clauses(named("heredoc", h.Kind)+" "+named("after", h.After), named("strip", h.Strip))
	}
	return clauses(listed("in", r.In...), listed("after", r.After...), listed("not after", r.NotAfter...), pop, named("push", r.Push), heredoc)
}

func clauses(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; ")
}

func named(label string, name dialect.Text) string {
	if name.Value == "" {
		return ""
	}
	return listed(label, name)
}

func listed(label string, names ...dialect.Text) string {
	if len(names) == 0 {
		return ""
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name.Value)
	}
	return fmt.Sprintf("%s %s", label, strings.Join(quoted, " "))
}
