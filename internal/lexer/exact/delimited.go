package exact

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/lexer/runs"
	"github.com/triepack/triepack/internal/section/lexer"
)

// delimited returns the token whose opener lies between start and pos.
func (l *Lexer) delimited(index, start, pos int) match {
	rule := &l.rules.Rules[index]
	if rule.Group == lexer.Dead {
		l.closer.setText(l.rules.Closers.At(index))
	} else {
		l.closer.setParts(l.rules.Closers.At(index), l.group(rule, l.text[start:pos]), l.rules.CloserTails.At(index))
	}

	var end int
	var closed bool
	if rule.NotBefore != lexer.Dead && l.memo.covers(pos) {
		end, closed = l.contentRemembered(index, pos)
	} else {
		c := l.startContent(index, pos)
		for c.step(len(l.text)) {
		}
		end, closed = c.pos, c.depth == 0
	}
	if !closed {
		return match{lexer.ErrorKind, end, end}
	}
	if rule.Suffix != lexer.Dead {
		end = l.longest(rule.Suffix, end)
	}
	return match{int(rule.Kind), end, end}
}

// contentRemembered scans content that not_before may already have thrown away.
func (l *Lexer) contentRemembered(index, pos int) (end int, closed bool) {
	c, trail := l.startContent(index, pos), l.memo.startTrail(pos)
	for c.step(min(trail.next, len(l.text))) {
		// Rules are numbered after the DFA states.
		if known, ok := trail.visit(format.MaxStates+index, c.pos); ok {
			trail.finish(known)
			return known, true
		}
	}
	if c.depth == 0 {
		trail.finish(c.pos)
	}
	return c.pos, c.depth == 0
}

// content is a scan of the inside of a delimited token.
type content struct {
	*Lexer
	rule   *lexer.Rule
	plain  *lexer.RunSet
	escape []byte
	pos    int
	// depth counts the openers that are not yet closed.
	depth int
}

func (l *Lexer) startContent(index, pos int) content {
	return content{l, &l.rules.Rules[index], &l.rules.Derived.Content[index], l.rules.Escapes.At(index), pos, 1}
}

// step passes plain bytes up to limit, and then one item that may mean
// something. It returns false when the token has ended, closed or not.
func (c *content) step(limit int) bool {
	if c.pos < limit {
		c.pos += runs.Length(c.pack.Kernel, c.plain, c.text[c.pos:limit])
	}
	switch {
	case c.pos == len(c.text):
		c.Starved = true
		return false
	case len(c.escape) > 0 && c.hasAt(c.escape, c.pos):
		c.pos += len(c.escape)
		c.passCharacter()
	case c.closerAt(c.pos):
		c.pos += len(c.closer.text)
		if c.rule.Has(lexer.Doubled) && c.closerAt(c.pos) {
			c.pos += len(c.closer.text)
		} else {
			c.depth--
		}
	case c.rule.Has(lexer.Nested) && c.passOpener():
		c.depth++
	case c.text[c.pos] == '\n' && !c.rule.Has(lexer.Multiline):
		return false
	default:
		c.passCharacter()
	}
	return c.depth > 0
}

func (c *content) passCharacter() {
	_, size := utf8.DecodeRune(c.text[c.pos:])
	c.pos += size
}

func (c *content) passOpener() bool {
	start := c.pos
	c.pos = c.longest(c.rule.Start, start)
	return c.pos > start
}

// hasAt reports whether want stands at pos.
func (l *Lexer) hasAt(want []byte, pos int) bool {
	rest := l.text[pos:]
	if len(rest) < len(want) {
		l.Starved = l.Starved || string(rest) == string(want[:len(rest)])
		return false
	}
	return rest[0] == want[0] && string(rest[:len(want)]) == string(want)
}
