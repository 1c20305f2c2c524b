package lexer

import "slices"

// Effects is a token's kind, and above that what the token means to the dialect's
// state. The lanes emit it in place of the kind, so that the pass over their tokens
// needs no look-ups.
type Effects uint32

// The effects. Bits 16 to 23 hold the mode that is pushed.
const (
	Pops Effects = 1 << (24 + iota)
	Pushes
	IsRest
	// EndsLine marks a line break before which LineEnd is due.
	EndsLine
	// These are the token's roles. They are set only in a dialect with lines.
	IsTrivia
	IsBreak
	IsSkipped
	// Irregular marks a token that the pass's short cuts must not take.
	Irregular
)

// Kind returns the token's kind.
func (e Effects) Kind() int32 { return int32(uint16(e)) }

// Pushed returns the mode that the token pushes, if it does.
func (e Effects) Pushed() uint8 { return uint8(e >> 16) }

// Action returns what the token does to the stack of modes.
func (e Effects) Action() Action {
	return Action{Pop: uint16(e / Pops & 1), Push: uint16(e/Pushes&1) + uint16(e.Pushed())}
}

func (l *Lanes) deriveState(lexer *Lexer) {
	s := &lexer.Stateful
	l.SkipsLate = slices.ContainsFunc(l.Outcomes[l.FirstStart:], func(o Outcome) bool { return lexer.Skipped[o.Kind] != 0 })
	l.Switches = slices.ContainsFunc(l.Outcomes, func(o Outcome) bool { return o.Key < -1 })
	l.Filters = s.FiltersRules()
	l.Emitted = make([]Outcome, len(l.Outcomes))
	for i, outcome := range l.Outcomes {
		l.Emitted[i] = Outcome{int32(lexer.effects(outcome)), max(outcome.Key, -1)}
	}
}

func (l *Lexer) effects(outcome Outcome) Effects {
	s, e := &l.Stateful, Effects(outcome.Kind)
	if s.HasLines() {
		e |= Effects(l.Derived.Roles[outcome.Kind]) * IsTrivia
	}
	switch {
	case outcome.Key == RestKey:
		e |= IsRest
	case outcome.Key == LineEndKey:
		e |= EndsLine
	case outcome.Key < -1:
		action := s.Actions[SwitchKey(outcome.Key)]
		if e |= Effects(action.Pop) * Pops; action.Push != 0 {
			e |= Pushes | Effects(action.Push-1)<<16
		}
		if !l.KeepsMain(action) {
			e |= Irregular
		}
	}
	// A line's end can take the place of a skipped break, but not of a shown one.
	if (e&EndsLine != 0) != (e&IsSkipped != 0) {
		e |= Irregular
	}
	return e
}

// The roles and their effects are in the same order, or this does not compile.
var _ = [1]int{}[(Effects(Break)*IsTrivia^IsBreak)|(Effects(Skipped)*IsTrivia^IsSkipped)]

// KeepsMain reports whether an action leaves a stack of modes that lex like main as such a stack.
func (l *Lexer) KeepsMain(action Action) bool {
	return action.Push == 0 || l.Derived.LikeMain[action.Push-1]
}

// likeMain reports whether a mode has just the rules of main, in the same order.
func (s *Stateful) likeMain(mode int) bool {
	main, shift := s.RanksIn(MainMode), int(s.LiteralRank(mode))-int(s.LiteralRank(MainMode))
	return s.Modes[mode].Rest == s.Modes[MainMode].Rest && slices.EqualFunc(s.RanksIn(mode), main, func(rank, inMain uint8) bool {
		return rank == 0 && inMain == 0 || rank != 0 && inMain != 0 && int(rank)-int(inMain) == shift
	})
}

// hasFiniteLines reports whether all that the dialect remembers is whether LineEnd is due.
func (l *Lexer) hasFiniteLines() bool {
	s, roles := &l.Stateful, l.Derived.Roles
	acts := func(action Action) bool { return action != Action{} }
	shownBreak := func(r Roles) bool { return r&Break != 0 && r&Trivia == 0 }
	breaks := func(kind uint16) bool { return roles[kind]&Break != 0 }
	return s.LineEnd != 0 && roles[s.LineEnd]&Skipped == 0 && s.Indent == 0 && s.Modes[MainMode].Rest == ErrorKind && !s.FiltersRules() &&
		!slices.ContainsFunc(s.Actions, acts) && !slices.ContainsFunc(roles, shownBreak) && !slices.ContainsFunc(l.KeyKinds, breaks)
}
