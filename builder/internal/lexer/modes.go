package lexer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/lexer"
)

const mainMode = "main"

// mode is a Mode with the modes whose rules it has: itself, its parent, and so on.
type mode struct {
	dialect.Mode
	lineage []int
}

func (m *mode) field(name string, field dialect.Text) origin {
	return origin{cmp.Or(field.Line, m.Name.Line), fmt.Sprintf("mode %q: %s", m.Name.Value, name)}
}

func (c *compiler) parseModes() {
	c.modes = []mode{{Mode: dialect.Mode{Name: dialect.Text{Value: mainMode}}}}
	declared := map[string]bool{}
	for _, m := range c.spec.Modes {
		switch name := m.Name.Value; {
		case name == "":
			c.Addf(m.Name.Line, "a mode needs a name")
		case declared[name]:
			c.Addf(m.Name.Line, "the mode %q is declared twice", name)
		case name == mainMode:
			c.modes[lexer.MainMode].Mode = m
		case len(c.modes) == format.MaxModes:
			c.Addf(m.Name.Line, "past the limit of %d modes", format.MaxModes)
			return
		default:
			c.modes = append(c.modes, mode{Mode: m})
		}
		declared[m.Name.Value] = true
	}
	for i := range c.modes {
		m := &c.modes[i]
		if m.Rest.Value != "" {
			c.checkKind(m.field("rest", m.Rest), m.Rest.Value)
		}
		if m.Like.Value != "" {
			c.findMode(m.field("like", m.Like), m.Like.Value)
		}
		c.traceLineage(i)
	}
}

func (c *compiler) traceLineage(index int) {
	m, next := &c.modes[index], index
	for next >= 0 && !slices.Contains(m.lineage, next) {
		m.lineage = append(m.lineage, next)
		next = c.modeNumber(c.modes[next].Like.Value)
	}
	if next == index {
		c.report(m.field("like", m.Like), errors.New("the mode inherits from itself"))
	}
}

// modeNumber returns -1 if there is no such mode.
func (c *Compiled) modeNumber(name string) int {
	return slices.IndexFunc(c.modes, func(m mode) bool { return m.Name.Value == name })
}

// findMode is modeNumber for a name that must be known.
func (c *compiler) findMode(at origin, name string) int {
	number := c.modeNumber(name)
	if number < 0 {
		names := make([]string, len(c.modes))
		for i, m := range c.modes {
			names[i] = m.Name.Value
		}
		c.report(at, fmt.Errorf("there is no mode %q; declare it under [modes], or use one of %.200s", name, strings.Join(names, ", ")))
	}
	return number
}

// placeRule finds the modes that a rule names.
func (c *compiler) placeRule(r *rule) {
	if len(r.In) == 0 {
		r.modes = []int{lexer.MainMode}
	}
	for _, name := range r.In {
		r.modes = append(r.modes, c.findMode(r.field("in", name), name.Value))
	}
	if r.Push.Value != "" {
		c.findMode(r.field("push", r.Push), r.Push.Value)
	}
	if len(r.After) > 0 && len(r.NotAfter) > 0 {
		c.report(r.origin(), errors.New("a rule has after or not_after, not both"))
	}
}

// rank returns how near to m the nearest of some modes is, from 1, or 0 if m inherits from none.
func (m *mode) rank(modes ...int) uint8 {
	return uint8(1 + slices.IndexFunc(m.lineage, func(ancestor int) bool { return slices.Contains(modes, ancestor) }))
}

// alwaysBeside reports whether r competes wherever other does, from a mode at least as near.
func (r *rule) alwaysBeside(other *rule) bool {
	sameNames := func(a, b dialect.Text) bool { return a.Value == b.Value }
	sameFilter := slices.EqualFunc(r.After, other.After, sameNames) && slices.EqualFunc(r.NotAfter, other.NotAfter, sameNames)
	lacks := func(mode int) bool { return !slices.Contains(r.modes, mode) }
	return (!r.filtered() || sameFilter) && !slices.ContainsFunc(other.modes, lacks)
}

func (r *rule) filtered() bool { return len(r.After)+len(r.NotAfter) > 0 }

// onlyInMain reports whether the literals are as near as the rule in every mode.
func (r *rule) onlyInMain() bool {
	return !slices.ContainsFunc(r.modes, func(mode int) bool { return mode != lexer.MainMode })
}

// checkLines finds the fields of [lines] that are missing or don't go together.
func (c *compiler) checkLines() {
	lines := c.spec.Lines
	if lines == nil {
		return
	}
	switch {
	case len(lines.Breaks) == 0:
		c.Addf(lines.Line, "lines: breaks must name the kinds whose LF ends a line")
	case (lines.Indent.Value == "") != (lines.Dedent.Value == ""):
		c.Addf(lines.Line, "lines: indent and dedent go together")
	case lines.End.Value == "" && (lines.Indent.Value == "" || len(lines.After) > 0):
		c.Addf(lines.Line, "lines: end must name the kind of the token that ends a line")
	}
	for _, kind := range []dialect.Text{lines.End, lines.Indent, lines.Dedent} {
		if kind.Value != "" {
			c.checkKind(origin{kind.Line, "lines"}, kind.Value)
		}
	}
}
