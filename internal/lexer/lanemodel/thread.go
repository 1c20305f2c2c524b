package lanemodel

import (
	"slices"
	"strings"

	"github.com/triepack/triepack/internal/section/lexer"
)

// thread is one rule's progress through an unfinished token.
type thread struct {
	rule  uint16
	phase phase
	state lexer.State
	// pending is the content whose meaning hangs on what follows it.
	pending string
}

type phase uint8

const (
	over       phase = iota // the rule matches nothing longer
	lost                    // the model cannot follow the rule
	atStart                 // nothing has been read, so nothing has matched
	inPattern               // in the pattern or the opener
	pastOpener              // in the opener, of which a shorter match has been seen
	inContent
	inSuffix
)

// mostPending bounds the states that one delimited rule can add.
const mostPending = 8

func (m *Model) advanceThread(t thread, c character) (thread, bid) {
	rule := &m.rules.Rules[t.rule]
	if t.phase == inContent {
		return m.advanceContent(t, c)
	}
	matched := t.phase != atStart && m.rules.Accepts(t.state)
	next := thread{rule: t.rule, phase: max(t.phase, inPattern), state: m.rules.Next(t.state, c.class)}
	if !rule.Has(lexer.Delimited) || t.phase == inSuffix {
		return m.goOn(next, matched, c)
	}
	switch {
	case next.state != lexer.Dead:
		if matched {
			next.phase = pastOpener
		}
		return next, bid{}
	case matched && m.hasPlainDelimiters(t.rule):
		return m.advanceContent(thread{rule: t.rule, phase: inContent}, c)
	case matched || t.phase == pastOpener:
		return thread{phase: lost}, bid{}
	}
	return thread{}, bid{}
}

// goOn keeps a thread that is in a DFA, or ends it with its bid.
func (m *Model) goOn(next thread, matched bool, c character) (thread, bid) {
	rule := &m.rules.Rules[next.rule]
	switch {
	case next.state != lexer.Dead:
		return next, bid{}
	case !matched || m.inClass(rule.NotBefore, c):
		return thread{}, bid{}
	}
	return thread{}, bid{lexer.Outcome{Kind: int32(rule.Kind), Key: -1}, true, rule.GiveBack > 0}
}

func (m *Model) hasPlainDelimiters(index uint16) bool {
	isHigh := func(b byte) bool { return b >= High }
	return m.rules.Rules[index].Group == lexer.Dead &&
		!slices.ContainsFunc(m.rules.Closers.At(int(index)), isHigh) &&
		!slices.ContainsFunc(m.rules.Escapes.At(int(index)), isHigh)
}

// advanceContent settles what it can of the pending content and c, in the order
// that lexer.Rule gives.
func (m *Model) advanceContent(t thread, c character) (thread, bid) {
	rule := &m.rules.Rules[t.rule]
	escape, closer := string(m.rules.Escapes.At(int(t.rule))), string(m.rules.Closers.At(int(t.rule)))
	t.pending += string([]byte{c.symbol})
	for t.pending != "" {
		rest := t.pending
		switch {
		case escape != "" && strings.HasPrefix(escape, rest):
			return t.wait()
		case escape != "" && strings.HasPrefix(rest, escape):
			t.pending = rest[len(escape)+1:]
		case rule.Has(lexer.Doubled) && strings.HasPrefix(rest, closer+closer):
			t.pending = rest[2*len(closer):]
		case strings.HasPrefix(closer, rest), rule.Has(lexer.Doubled) && strings.HasPrefix(closer+closer, rest):
			return t.wait()
		case rest[:len(rest)-1] == closer:
			return m.goOn(thread{rule: t.rule, phase: inSuffix, state: m.rules.Next(rule.Suffix, c.class)}, true, c)
		case strings.HasPrefix(rest, closer):
			return thread{phase: lost}, bid{}
		default:
			if next, offer, settled := m.notADelimiter(t, c); settled {
				return next, offer
			}
			t.pending = rest[1:]
		}
	}
	return t, bid{}
}

// notADelimiter settles the step if the pending content starts with an opener or
// with an LF that ends the token.
func (m *Model) notADelimiter(t thread, c character) (next thread, offer bid, settled bool) {
	rule := &m.rules.Rules[t.rule]
	if rule.Has(lexer.Nested) {
		if state := m.runOpener(rule.Start, t.pending, c); state != lexer.Dead {
			if m.rules.Accepts(state) || c.symbol == High {
				return thread{phase: lost}, bid{}, true
			}
			next, offer = t.wait()
			return next, offer, true
		}
	}
	switch {
	case t.pending[0] != '\n' || rule.Has(lexer.Multiline):
		return t, bid{}, false
	case len(t.pending) > 1:
		return thread{phase: lost}, bid{}, true
	}
	return thread{}, bid{Outcome: lexer.Outcome{Kind: lexer.ErrorKind, Key: -1}, made: true}, true
}

// runOpener runs a DFA until it accepts or the text ends. Only c can be High.
func (m *Model) runOpener(state lexer.State, text string, c character) lexer.State {
	for _, b := range []byte(text) {
		class := c.class
		if b < High {
			class = int(m.rules.ASCIIClasses[b])
		}
		if state = m.rules.Next(state, class); m.rules.Accepts(state) {
			break
		}
	}
	return state
}

func (t thread) wait() (thread, bid) {
	if len(t.pending) > mostPending {
		return thread{phase: lost}, bid{}
	}
	return t, bid{}
}
