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
	// stuck is not 0 if the model cannot follow the rule.
	stuck Reason
	state lexer.State
	// pending is the content whose meaning hangs on what follows it. In an opener
	// whose closer repeats a group, it is the text in which that group may lie.
	pending string
	repeat
}

type phase uint8

const (
	over       phase = iota // the rule matches nothing longer
	atStart                 // nothing has been read, so nothing has matched
	inPattern               // in the pattern or the opener
	pastOpener              // in the opener, of which a shorter match has been seen
	inContent
	inSuffix
)

// mostPending bounds the states that one delimited rule can add.
const mostPending = 8

func (m *Model) startThread(index uint16) thread {
	rule := &m.rules.Rules[index]
	t := thread{rule: index, state: rule.Start, phase: atStart}
	if repeatsGroup(rule) {
		t.repeat = repeat{prefix: rule.GroupPrefix, ways: 1}
	}
	return t
}

// advanceThread moves a thread past c, and returns its match if that ends before c.
func (m *Model) advanceThread(t thread, c character) (thread, candidate) {
	rule := &m.rules.Rules[t.rule]
	if t.phase == inContent {
		return m.advanceContent(t, c)
	}
	matched := t.phase != atStart && m.rules.Accepts(t.state)
	next := thread{rule: t.rule, phase: max(t.phase, inPattern), state: m.rules.Next(t.state, c.class)}
	if !rule.Has(lexer.Delimited) || t.phase == inSuffix {
		return m.liveOrMatch(next, matched, c)
	}
	switch {
	case next.state != lexer.Dead:
		if matched {
			next.phase = pastOpener
		}
		next.pending, next.repeat = m.followGroup(t, c)
		return next, candidate{}
	case matched:
		return m.startContent(t, c)
	case t.phase == pastOpener:
		return thread{stuck: Rewind}, candidate{}
	}
	return thread{}, candidate{}
}

// liveOrMatch returns next if its DFA has lived past c. If not, the thread is over,
// with a match if the DFA accepted before c and not_before allows c.
func (m *Model) liveOrMatch(next thread, matched bool, c character) (thread, candidate) {
	rule := &m.rules.Rules[next.rule]
	switch {
	case next.state != lexer.Dead:
		return next, candidate{}
	case !matched || m.inClass(rule.NotBefore, c):
		return thread{}, candidate{}
	}
	return thread{}, candidate{found: true, rule: int(next.rule), kind: int(rule.Kind), key: -1, givesBack: rule.GiveBack > 0}
}

// startContent takes the first character after an opener.
func (m *Model) startContent(opener thread, c character) (thread, candidate) {
	t := thread{rule: opener.rule, phase: inContent}
	if repeatsGroup(&m.rules.Rules[t.rule]) {
		var known bool
		if t.group, known = m.groupOf(opener); !known || m.closer(t) == "" {
			return thread{stuck: RepeatedGroup}, candidate{}
		}
	}
	if slices.ContainsFunc([]byte(m.closer(t)+m.escape(t)), func(b byte) bool { return b >= lexer.High }) {
		return thread{stuck: WideDelimiter}, candidate{}
	}
	return m.advanceContent(t, c)
}

func (m *Model) escape(t thread) string { return string(m.rules.Escapes.At(int(t.rule))) }

func (m *Model) closer(t thread) string {
	head := string(m.rules.Closers.At(int(t.rule)))
	if !repeatsGroup(&m.rules.Rules[t.rule]) {
		return head
	}
	return head + t.group + string(m.rules.CloserTails.At(int(t.rule)))
}

// advanceContent settles what it can of the pending content and c, in the order
// that lexer.Rule gives.
func (m *Model) advanceContent(t thread, c character) (thread, candidate) {
	rule := &m.rules.Rules[t.rule]
	escape, closer := m.escape(t), m.closer(t)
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
			return m.liveOrMatch(thread{rule: t.rule, phase: inSuffix, state: m.rules.Next(rule.Suffix, c.class)}, true, c)
		case strings.HasPrefix(rest, closer):
			return thread{stuck: Rewind}, candidate{}
		default:
			if next, match, settled := m.openerOrLF(t, c); settled {
				return next, match
			}
			t.pending = rest[1:]
		}
	}
	return t, candidate{}
}

// openerOrLF settles the step if the pending content starts with an opener, or
// with an LF that ends the token.
func (m *Model) openerOrLF(t thread, c character) (next thread, match candidate, settled bool) {
	rule := &m.rules.Rules[t.rule]
	if rule.Has(lexer.Nested) {
		if state := m.runOpener(rule.Start, t.pending, c); state != lexer.Dead {
			if m.rules.Accepts(state) || c.symbol == lexer.High {
				return thread{stuck: NestedOpener}, candidate{}, true
			}
			next, match = t.wait()
			return next, match, true
		}
	}
	switch {
	case t.pending[0] != '\n' || rule.Has(lexer.Multiline):
		return t, candidate{}, false
	case len(t.pending) > 1:
		return thread{stuck: Rewind}, candidate{}, true
	}
	return thread{}, candidate{found: true, rule: int(t.rule), kind: lexer.ErrorKind, key: -1}, true
}

// runOpener runs a DFA until it accepts or the text ends. Only c can be High.
func (m *Model) runOpener(state lexer.State, text string, c character) lexer.State {
	for _, b := range []byte(text) {
		class := c.class
		if b < lexer.High {
			class = int(m.rules.ASCIIClasses[b])
		}
		if state = m.rules.Next(state, class); m.rules.Accepts(state) {
			break
		}
	}
	return state
}

// wait keeps the pending content for the next character to settle.
func (t thread) wait() (thread, candidate) {
	if len(t.pending) > mostPending {
		return thread{stuck: WideDelimiter}, candidate{}
	}
	return t, candidate{}
}
