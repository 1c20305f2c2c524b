package lanemodel

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/triepack/triepack/internal/section/lexer"
)

// context is the part of a dialect's state that decides which rules compete. Modes
// that lex alike share the number of the first, and so do classes of previous
// tokens. In a dialect without state it is zero.
type context struct {
	mode, previous uint8
	// due is set if a line break would bring LineEnd. It is kept only for finite lines.
	due bool
}

// contexts is what the model works out once about the dialect's state.
type contexts struct {
	sameMode, samePrevious []uint8
	// ranked holds each mode's rules, in the order in which they win a tie.
	ranked [][]uint16
	// holdsLF tells, by rule, whether one of its tokens may hold an LF.
	holdsLF []bool
	// filters is set if the previous token decides which rules compete.
	filters bool
	// triviaKeys is set if a literal is never the previous token.
	triviaKeys bool
	starts     map[context]State
}

func (m *Model) findContexts() {
	s := &m.rules.Stateful
	m.starts = map[context]State{}
	all := make([]uint16, len(m.rules.Rules))
	for i := range all {
		all[i] = uint16(i)
	}
	if !s.Present() {
		m.sameMode, m.samePrevious, m.ranked = []uint8{0}, []uint8{0}, [][]uint16{all}
		return
	}
	for mode := range s.Modes {
		ranks := s.RanksIn(mode)
		rules := slices.DeleteFunc(slices.Clone(all), func(rule uint16) bool { return ranks[rule] == 0 })
		slices.SortStableFunc(rules, func(a, b uint16) int { return cmp.Compare(ranks[a], ranks[b]) })
		m.ranked = append(m.ranked, rules)
	}
	m.sameMode = firstAlike(len(s.Modes), m.describeMode)
	m.samePrevious = firstAlike(int(s.PreviousCount), func(previous int) []byte { return s.AdmittedAfter(previous)[:len(all)] })
	m.filters = s.FiltersRules()
	for i := range m.rules.Rules {
		m.holdsLF = append(m.holdsLF, m.rules.Rules[i].Has(lexer.Delimited) || m.readsLF(m.rules.Rules[i].Start))
	}
	for key := range m.pack.Keys.Len() {
		m.triviaKeys = m.triviaKeys || m.isTrivia(m.rules.KeyKind(key))
	}
}

// firstAlike returns, for each of count things, the first with the same description.
func firstAlike(count int, describe func(int) []byte) []uint8 {
	firsts, alike := map[string]uint8{}, make([]uint8, count)
	for i := range alike {
		description := string(describe(i))
		if _, known := firsts[description]; !known {
			firsts[description] = uint8(i)
		}
		alike[i] = firsts[description]
	}
	return alike
}

func (m *Model) describeMode(mode int) []byte {
	s := &m.rules.Stateful
	description := appendBool(binary.LittleEndian.AppendUint16(nil, s.Modes[mode].Rest), s.LiteralRank(mode) != 0)
	for _, rule := range m.ranked[mode] {
		description = appendBool(binary.LittleEndian.AppendUint16(description, rule), m.beatsLiterals(uint8(mode), rule))
	}
	return description
}

// readsLF reports whether a DFA can get past an LF.
func (m *Model) readsLF(start lexer.State) bool {
	seen := map[lexer.State]bool{lexer.Dead: true, start: true}
	for queue := []lexer.State{start}; len(queue) > 0; queue = queue[1:] {
		if m.rules.Next(queue[0], int(m.rules.ASCIIClasses['\n'])) != lexer.Dead {
			return true
		}
		for class := range int(m.rules.ClassCount) {
			if next := m.rules.Next(queue[0], class); !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return false
}

// Start returns the state before a token's first byte, within a line of a dialect
// with state. The zero State is the one at the start of any text.
func (m *Model) Start(mode, previous int) State {
	due := m.rules.Derived.FiniteLines && m.rules.Stateful.EndsLineAfter(previous)
	return State{context: context{m.sameMode[mode], m.samePrevious[previous], due}}
}

// Switch returns the state before a token's first byte in another mode.
func (m *Model) Switch(from State, mode int) State { return m.Start(mode, int(from.previous)) }

// SameMode returns the first of the modes that lex like one.
func (m *Model) SameMode(mode int) int { return int(m.sameMode[mode]) }

// allAlternatives returns the state in which all that competes is alive, and has read nothing.
func (m *Model) allAlternatives(in context) State {
	if start, known := m.starts[in]; known {
		return start
	}
	s, start := &m.rules.Stateful, State{context: in}
	start.literal.alive = len(m.pack.Trie.Nodes) > 0 && (!s.Present() || s.LiteralRank(int(in.mode)) != 0)
	for _, index := range m.ranked[in.mode] {
		if !s.Present() || s.AdmittedAfter(int(in.previous))[index] != 0 {
			start.threads = append(start.threads, m.startThread(index))
		}
	}
	m.starts[in] = start
	return start
}

func (m *Model) beatsLiterals(mode uint8, rule uint16) bool {
	s := &m.rules.Stateful
	return s.Present() && s.RanksIn(int(mode))[rule] < s.LiteralRank(int(mode))
}

func (m *Model) isTrivia(kind int) bool { return m.rules.Derived.Roles[kind]&lexer.Trivia != 0 }

// forgetPrevious drops the previous token from a state whose own token is sure to
// replace it. States that differ only in that are then one.
func (m *Model) forgetPrevious(s *State) {
	keeps := func(t thread) bool { return m.isTrivia(int(m.rules.Rules[t.rule].Kind)) }
	literalKeeps := s.literal.alive && m.triviaKeys
	if (s.previous != 0 || s.due) && !literalKeeps && !slices.ContainsFunc(s.threads, keeps) {
		s.previous, s.due = 0, false
	}
}

func (m *Model) action(match candidate) lexer.Action {
	if !m.rules.Stateful.Present() || match.rule < 0 || match.kind == lexer.ErrorKind {
		return lexer.Action{}
	}
	return m.rules.Stateful.Actions[match.rule]
}

// mattersToState reports whether the state must see a rule's tokens even if they are
// skipped. With lines it sees each LF that could end one, so that the lines of two
// tokens tell where it is.
func (m *Model) mattersToState(in context, rule int) bool {
	s := &m.rules.Stateful
	if m.rules.Derived.FiniteLines {
		return in.due && m.holdsLF[rule]
	}
	return s.Present() && (s.Actions[rule] != lexer.Action{} || s.HasLines() && m.holdsLF[rule])
}

// end returns the outcome of a match, and the state after it. It reports true if
// that state depends on more than the context.
func (m *Model) end(from State, match candidate) (ended lexer.Outcome, after State, open bool) {
	ended = lexer.Outcome{Kind: int32(match.kind), Key: int32(match.key)}
	if !m.rules.Stateful.Present() {
		return ended, after, false
	}
	in := from.context
	if action := m.action(match); action.Switches() {
		// A reader may rely on a step that stays in main while all modes on the stack lex like it.
		ended.Key, open = lexer.SwitchKey(int32(match.rule)), in.mode != lexer.MainMode || !m.rules.KeepsMain(action)
	}
	if from.pastLF && m.rules.Derived.Roles[match.kind]&lexer.Break != 0 {
		ended.Key, in.due = lexer.LineEndKey, false
	}
	if m.mayEndLine(match.kind) && (match.rule < 0 || m.holdsLF[match.rule]) {
		in.previous, open = m.likelyAfterLine(in.previous), true
	}
	return ended, State{context: m.after(in, match.kind, match.key)}, open
}

func (m *Model) after(in context, kind, key int) context {
	if !m.isTrivia(kind) {
		return m.Start(int(in.mode), int(m.rules.Stateful.PreviousClass(kind, key))).context
	}
	return in
}

// mayEndLine reports whether a token may bring a LineEnd that rules can see as the previous token.
func (m *Model) mayEndLine(kind int) bool {
	return m.filters && m.rules.Stateful.HasLines() && m.rules.Derived.Roles[kind]&lexer.Break != 0
}

// likelyAfterLine guesses the previous token after a line break.
func (m *Model) likelyAfterLine(previous uint8) uint8 {
	s := &m.rules.Stateful
	for class, same := range m.samePrevious {
		if same == previous && s.EndsLineAfter(class) {
			return m.after(context{previous: previous}, int(s.LineEnd), -1).previous
		}
	}
	return previous
}

// startRest returns the state after the first character of a run of the rest.
func (m *Model) startRest(in context) (State, bool) {
	if !m.rules.Stateful.Present() {
		return State{}, false
	}
	kind := int(m.rules.Stateful.Modes[in.mode].Rest)
	return State{context: m.after(in, kind, -1), inRest: true}, kind != lexer.ErrorKind && !m.mayEndLine(kind)
}

// Nesting is a mode on top of the stack, and the mode below it.
type Nesting struct{ Mode, Below int }

// Nestings returns each that a text may bring about, the shallowest first. Below
// an empty stack stands the main mode. Modes that lex alike count as the first of them.
func (m *Model) Nestings() []Nesting {
	nestings := []Nesting{{lexer.MainMode, lexer.MainMode}}
	seen := map[Nesting]bool{nestings[0]: true}
	for i := 0; i < len(nestings) && m.rules.Stateful.Present(); i++ {
		for _, rule := range m.ranked[nestings[i].Mode] {
			action := m.rules.Stateful.Actions[rule]
			if action.Push == 0 {
				continue
			}
			next := Nesting{m.SameMode(int(action.Push) - 1), nestings[i].Mode}
			if action.Pop != 0 {
				next.Below = nestings[i].Below
			}
			if !seen[next] {
				seen[next], nestings = true, append(nestings, next)
			}
		}
	}
	return nestings
}
