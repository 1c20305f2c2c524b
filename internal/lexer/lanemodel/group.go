package lanemodel

import "github.com/triepack/triepack/internal/section/lexer"

// A closer that repeats a group of its opener needs states for each value of that
// group. The model follows the values that are short and few, such as the two
// quotes of (["']) or the first runs of (#*), and is stuck on the others.
const (
	mostGroupBytes = 6
	mostGroupWays  = 16
)

// repeat is what a thread knows about such a group.
type repeat struct {
	// In the opener, prefix is the state of the prefix's DFA before the pending text.
	// ways estimates how many texts the opener could have had in its place, and is 0
	// once the model has stopped following the group.
	prefix lexer.State
	ways   uint8
	// In the content, group is the group's text.
	group string
}

func repeatsGroup(rule *lexer.Rule) bool {
	return rule.Has(lexer.Delimited) && rule.Group != lexer.Dead
}

// followGroup adds c to an opener's pending text, and drops the start of that text
// as far as the group cannot start there.
func (m *Model) followGroup(t thread, c character) (string, repeat) {
	if t.ways == 0 || c.symbol == lexer.High {
		return "", repeat{}
	}
	pending, prefix := t.pending+string([]byte{c.symbol}), t.prefix
	for pending != "" && (!m.rules.Accepts(prefix) || !m.mayHoldGroup(t.rule, pending)) {
		pending, prefix = pending[1:], m.nextASCII(prefix, pending[0])
	}
	ways := 1
	if pending != "" {
		ways = int(t.ways) * m.bytesLike(t.state, c)
	}
	if ways > mostGroupWays || len(pending) > mostGroupBytes {
		return "", repeat{}
	}
	return pending, repeat{prefix: prefix, ways: uint8(ways)}
}

func (m *Model) nextASCII(state lexer.State, b byte) lexer.State {
	return m.rules.Next(state, int(m.rules.ASCIIClasses[b]))
}

// mayHoldGroup reports whether text starts with a value of the group, or starts one.
func (m *Model) mayHoldGroup(rule uint16, text string) bool {
	state := m.rules.Rules[rule].Group
	for i := 0; i < len(text) && !m.rules.Accepts(state); i++ {
		state = m.nextASCII(state, text[i])
	}
	return state != lexer.Dead
}

// bytesLike counts the ASCII bytes that lead from a state to where c does.
func (m *Model) bytesLike(state lexer.State, c character) (count int) {
	for b := range byte(lexer.High) {
		if m.nextASCII(state, b) == m.rules.Next(state, c.class) {
			count++
		}
	}
	return count
}

// groupOf returns the group of an opener that has matched, if the model has followed it.
func (m *Model) groupOf(opener thread) (string, bool) {
	group, found := m.splitter.Group(m.rules, &m.rules.Rules[opener.rule], opener.prefix, []byte(opener.pending))
	return string(group), found && opener.ways != 0
}

// entersRepeatedGroup reports whether c is the first character after an opener with such a group.
func (m *Model) entersRepeatedGroup(t thread, c character) bool {
	inOpener := t.phase == inPattern || t.phase == pastOpener
	return inOpener && t.ways != 0 && m.rules.Accepts(t.state) && m.rules.Next(t.state, c.class) == lexer.Dead
}
