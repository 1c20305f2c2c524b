package lexer

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/lexer/dfa"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/lexer"
)

// layOut puts all automata into one table, over as few classes as they need.
func (c *compiler) layOut() {
	distinct := c.placeMachines()
	if c.Mistakes != nil {
		return
	}
	alphabet, samples := c.alphabet.Coarsen(distinct)
	if alphabet.Size > format.MaxClasses {
		c.Addf(0, "the patterns are past the limit of %d character classes", format.MaxClasses)
		return
	}
	l := &c.automata
	setAlphabet(l, alphabet)
	l.Transitions, l.Accepting = make([]lexer.State, len(samples)), []byte{lexer.Dead: 0}
	for _, d := range distinct {
		appendStates(l, d, samples)
	}
	l.Word, l.WordSource = c.word.startState(), c.spec.Word.Value
	for _, r := range c.rules {
		l.Rules = append(l.Rules, r.row())
		l.Closers.Append([]byte(r.closer))
		l.CloserTails.Append([]byte(r.closerTail))
		l.Escapes.Append([]byte(r.Escape.Value))
		l.RuleSources.Append([]byte(r.source()))
	}
	c.setRuleDispatch(l)
}

// placeMachines gives each machine its start state, and returns the distinct automata in order.
func (c *compiler) placeMachines() (distinct []*dfa.DFA) {
	var starts []lexer.State
	states := 1
	for _, m := range c.machines {
		if m.dfa.Start == dfa.Dead {
			continue
		}
		i := slices.IndexFunc(distinct, m.dfa.Equal)
		if i < 0 {
			i = len(distinct)
			distinct, starts = append(distinct, m.dfa), append(starts, lexer.State(states))
			states += m.dfa.Len() - 1
		}
		if states > format.MaxStates {
			c.report(m.origin, fmt.Errorf("with the patterns before it, %w", dfa.StateLimitError(format.MaxStates)))
			return nil
		}
		m.start = starts[i]
	}
	return distinct
}

func (m *machine) startState() lexer.State {
	if m == nil {
		return lexer.Dead
	}
	return m.start
}

func setAlphabet(l *lexer.Lexer, alphabet *dfa.Alphabet) {
	l.ClassCount = uint32(alphabet.Size)
	for c := range rune(utf8.RuneSelf) {
		l.ASCIIClasses = append(l.ASCIIClasses, uint16(alphabet.ClassOf(c)))
	}
	l.RangeStarts, l.RangeClasses = []uint32{utf8.RuneSelf}, []uint16{uint16(alphabet.ClassOf(utf8.RuneSelf))}
	for i, start := range alphabet.Starts {
		if start > utf8.RuneSelf {
			l.RangeStarts = append(l.RangeStarts, uint32(start))
			l.RangeClasses = append(l.RangeClasses, uint16(alphabet.Classes[i]))
		}
	}
}

// appendStates adds the live states of d, of which the first is its start.
func appendStates(l *lexer.Lexer, d *dfa.DFA, samples []int) {
	shift := dfa.State(len(l.Accepting) - 1)
	for s := d.Start; int(s) < d.Len(); s++ {
		l.Accepting = append(l.Accepting, bit[byte](d.Accepting[s], 1))
		for _, class := range samples {
			next := d.Step(s, class)
			l.Transitions = append(l.Transitions, bit(next != dfa.Dead, lexer.State(next+shift)))
		}
	}
}

// bit returns value if set, and else zero.
func bit[T ~uint8 | ~uint16](set bool, value T) T {
	if set {
		return value
	}
	return 0
}

// row returns the rule as the lexer reads it, but for its kind.
func (r *rule) row() lexer.Rule {
	row := lexer.Rule{
		Flags: bit(r.delimited(), lexer.Delimited) | bit(r.Doubled, lexer.Doubled) |
			bit(r.Nested, lexer.Nested) | bit(r.Multiline, lexer.Multiline),
		Start:     r.start.start,
		NotBefore: r.notBefore.startState(),
		GiveBack:  uint16(r.giveBack),
		Suffix:    r.suffix.startState(),
	}
	if g := r.group; g != nil {
		row.GroupPrefix, row.Group = g.prefix.start, g.body.start
		row.AfterPrefixReversed, row.AfterGroupReversed = g.afterPrefix.start, g.afterBody.start
	}
	return row
}

// source sums the rule up for people.
func (r *rule) source() string {
	var text strings.Builder
	text.WriteString(r.Pattern.Value + r.Open.Value)
	for _, part := range []struct{ label, value string }{
		{"...", r.Close.Value},
		{"suffix", r.Suffix.Value},
		{"followed by", r.FollowedBy.Value},
		{"not before", r.NotBefore.Value},
	} {
		if part.value != "" {
			fmt.Fprintf(&text, " %s %s", part.label, part.value)
		}
	}
	return text.String()
}
