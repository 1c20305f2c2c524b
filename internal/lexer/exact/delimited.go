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
	l.setCloser(index, start, pos)
	c := l.startContent(index, start, pos)
	var end int
	var closed bool
	if rule.NotBefore != lexer.Dead && l.memo.covers(pos) {
		end, closed = c.scanRemembered()
	} else {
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

// scanRemembered scans content that not_before may already have thrown away.
func (c *content) scanRemembered() (end int, closed bool) {
	trail := c.memo.startTrail(c.pos)
	for c.step(min(trail.next, len(c.text))) {
		// Rules are numbered after the DFA states.
		if known, ok := trail.visit(format.MaxStates+c.index, c.pos); ok {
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
	// The opener of the rule with this index lies from start to openerEnd.
	index, start, openerEnd int
	pos                     int
	// depth counts the openers that are not yet closed.
	depth int
}

func (l *Lexer) startContent(index, start, pos int) content {
	return content{l, &l.rules.Rules[index], &l.rules.Derived.Content[index], l.rules.Escapes.At(index), index, start, pos, pos, 1}
}

// step passes plain bytes up to limit, and then one item that may mean
// something. It returns false when the token has ended, closed or not.
func (c *content) step(limit int) bool {
	// Where escapes or openers stand back to back, a kernel would be called for nothing.
	if c.pos < limit && c.plain.Has(c.text[c.pos]) {
		c.pos += runs.Length(c.pack.Kernel, c.plain, c.text[c.pos:limit])
	}
	pos, depth, wasStarved := c.pos, c.depth, c.Starved
	more := c.passItem()
	if c.Starved && !wasStarved {
		c.waiting.content = contentScan{c.index, pos, depth, c.start, c.openerEnd}
	}
	c.looked = max(c.looked, c.pos)
	return more
}

func (c *content) passItem() bool {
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
	c.Starved = c.Starved || size == 0
}

func (c *content) passOpener() bool {
	start := c.pos
	c.pos = c.longest(c.rule.Start, start)
	return c.pos > start
}

// hasAt reports whether want stands at pos.
func (l *Lexer) hasAt(want []byte, pos int) bool {
	rest := l.text[pos:]
	l.looked = max(l.looked, pos+len(want)-1)
	if len(rest) < len(want) {
		l.Starved = l.Starved || string(rest) == string(want[:len(rest)])
		return false
	}
	return rest[0] == want[0] && string(rest[:len(want)]) == string(want)
}
