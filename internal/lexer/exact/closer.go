package exact

import "github.com/triepack/triepack/internal/section/lexer"

// longCloser is the length from which comparing a closer afresh at each place
// would be too slow. A closer that repeats its opener is as long as the text likes.
const longCloser = 32

// closer is the text that closes the current delimited token. A long one is
// sought by Knuth-Morris-Pratt.
type closer struct {
	// It belongs to this rule's token at this position.
	rule, start int

	text   []byte
	buffer []byte
	// borders[i] is the longest proper prefix of text[:i+1] that also ends it.
	borders []int
	// The last matched bytes of the text before fed are a prefix of the closer.
	fed, matched int
}

func (c *closer) forget() {
	c.text = nil
	if cap(c.buffer) > keptScratch || cap(c.borders) > keptScratch {
		c.buffer, c.borders = nil, nil
	}
}

func (c *closer) setParts(head, group, tail []byte) {
	c.buffer = append(append(append(c.buffer[:0], head...), group...), tail...)
	c.setText(c.buffer)
}

func (c *closer) setText(text []byte) {
	c.text = text
	if len(text) < longCloser {
		return
	}
	c.fed, c.matched = 0, 0
	c.borders = append(c.borders[:0], 0)
	for _, b := range text[1:] {
		c.borders = append(c.borders, c.extend(c.borders[len(c.borders)-1], b))
	}
}

// extend returns how much of the closer is matched after one more byte.
func (c *closer) extend(matched int, b byte) int {
	for matched > 0 && (matched == len(c.text) || c.text[matched] != b) {
		matched = c.borders[matched-1]
	}
	if c.text[matched] == b {
		matched++
	}
	return matched
}

// closerAt reports whether the closer stands at pos, which never goes back
// within a token.
func (l *Lexer) closerAt(pos int) bool {
	c := &l.closer
	if len(c.text) < longCloser {
		// An empty group alone makes an empty closer, which closes nothing.
		return len(c.text) > 0 && l.hasAt(c.text, pos)
	}
	end := pos + len(c.text)
	l.looked = max(l.looked, end)
	if end > len(l.text) {
		// Comparing all that is left at each place would take quadratic time.
		l.Starved = l.hasAt(c.text[:longCloser], pos) || l.Starved
		return false
	}
	if c.fed < pos {
		c.fed, c.matched = pos, 0
	}
	for ; c.fed < end; c.fed++ {
		c.matched = c.extend(c.matched, l.text[c.fed])
	}
	return c.matched == len(c.text)
}

// setCloser finds the closer of the token whose opener lies between start and pos.
func (l *Lexer) setCloser(index, start, pos int) {
	l.closer.rule, l.closer.start = index, start
	if rule := &l.rules.Rules[index]; rule.Group == lexer.Dead {
		l.closer.setText(l.rules.Closers.At(index))
	} else {
		l.closer.setParts(l.rules.Closers.At(index), l.group(rule, l.text[start:pos]), l.rules.CloserTails.At(index))
	}
}

func (l *Lexer) group(rule *lexer.Rule, opener []byte) []byte {
	group, _ := l.splitter.Group(l.rules, rule, rule.GroupPrefix, opener)
	return group
}
