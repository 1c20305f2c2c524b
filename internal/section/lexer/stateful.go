package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// MainMode is the mode while the stack is empty.
const MainMode = 0

// StartOfText is the class of the previous token before there is one.
const StartOfText = 0

// What stands for the index of a rule, in a token that no rule made.
const (
	// NoRule marks a literal, or a character that nothing matches.
	NoRule = -1 - iota
	// RestRule marks a run of characters that nothing matches, in a mode that has a kind for it.
	RestRule
	// BodyRule marks the body of a here-document.
	BodyRule
)

// Mode is a set of rules. Like is its own number if it inherits nothing, and Rest
// is ErrorKind if it has no kind for unmatched text.
type Mode struct{ Like, Rest uint16 }

// Action is what a rule's token does to the state. The zero value does nothing.
type Action struct {
	// Pop is not 0 if the token pops the stack of modes.
	Pop uint16
	// Push is 1 more than the mode to push after that, or 0.
	Push uint16
	// Body is the kind of the here-document that the token opens, or 0. The body
	// follows the next token of the kind Trigger.
	Body, Trigger uint16
}

// Switches reports whether an action pops or pushes.
func (a Action) Switches() bool { return a.Pop|a.Push != 0 }

// Roles say what the tokens of a kind mean to the state.
type Roles uint8

// The roles. Only the first two are stored.
const (
	// Trivia is never the previous token.
	Trivia Roles = 1 << iota
	// Break ends a line if it holds an LF.
	Break
	// Skipped is left out of the token stream.
	Skipped
)

// Stateful holds the rules by which one token bears on later ones. It is absent
// if there are none. format/lexer.fbs describes each field.
type Stateful struct {
	Modes   []Mode
	Ranks   []uint8
	Actions []Action
	Strips  keys.Strings
	Roles   []Roles

	PreviousCount   uint16
	PreviousOfKinds []uint8
	PreviousOfKeys  []uint8
	Admitted        []uint8

	LineEnd, Indent, Dedent uint16

	ModeNames      keys.Strings
	RuleConditions keys.Strings
	LinesSource    string
}

// Present reports whether the dialect has state.
func (s *Stateful) Present() bool { return len(s.Modes) > 0 }

// HasLines reports whether the dialect has tokens for the ends or the indentation of lines.
func (s *Stateful) HasLines() bool { return s.LineEnd|s.Indent != 0 }

// RanksIn returns the rank of each rule in a mode, and then that of the literals.
// The lowest rank wins a tie, and 0 means that the mode lacks the rule.
func (s *Stateful) RanksIn(mode int) []uint8 { return s.row(s.Ranks, mode) }

// AdmittedAfter returns, for each rule and then for LineEnd, whether it may follow
// a class of previous tokens.
func (s *Stateful) AdmittedAfter(previous int) []uint8 { return s.row(s.Admitted, previous) }

func (s *Stateful) row(table []uint8, i int) []uint8 {
	width := len(s.Actions) + 1
	return table[i*width:][:width]
}

// LiteralRank returns the rank of the literals in a mode.
func (s *Stateful) LiteralRank(mode int) uint8 { return s.RanksIn(mode)[len(s.Actions)] }

// EndsLineAfter reports whether LineEnd may follow a class of previous tokens.
func (s *Stateful) EndsLineAfter(previous int) bool {
	return s.LineEnd != 0 && s.AdmittedAfter(previous)[len(s.Actions)] != 0
}

// PreviousClass returns the class of a token. Its key is negative if it is no literal.
func (s *Stateful) PreviousClass(kind, key int) uint8 {
	if uint(key) < uint(len(s.PreviousOfKeys)) {
		return s.PreviousOfKeys[key]
	}
	return s.PreviousOfKinds[kind]
}

// FiltersRules reports whether the previous token decides which rules compete.
func (s *Stateful) FiltersRules() bool {
	for previous := range int(s.PreviousCount) {
		if slices.Contains(s.AdmittedAfter(previous)[:len(s.Actions)], 0) {
			return true
		}
	}
	return false
}

// alwaysBesideLiterals reports whether a rule competes wherever the literals do.
func (l *Lexer) alwaysBesideLiterals(rule int) bool {
	s := &l.Stateful
	for mode := range s.Modes {
		if s.LiteralRank(mode) != 0 && s.RanksIn(mode)[rule] == 0 {
			return false
		}
	}
	for previous := range int(s.PreviousCount) {
		if s.AdmittedAfter(previous)[rule] == 0 {
			return false
		}
	}
	return true
}

func (l *Lexer) deriveState() {
	s := &l.Stateful
	l.Derived.Roles = slices.Clone(s.Roles)
	for kind, skipped := range l.Skipped {
		if skipped != 0 {
			l.Derived.Roles[kind] |= Skipped | Trivia
		}
	}
	l.Derived.Unmatched = make([]RunSet, len(s.Modes))
	l.Derived.FiniteLines = l.hasFiniteLines()
	for mode := range s.Modes {
		l.Derived.LikeMain = append(l.Derived.LikeMain, s.likeMain(mode))
		if s.Modes[mode].Rest != ErrorKind {
			l.Derived.Unmatched[mode] = l.unmatched(mode)
		}
	}
}

func (l *Lexer) unmatched(mode int) (set RunSet) {
	ranks, hasLiterals := l.Stateful.RanksIn(mode), l.Stateful.LiteralRank(mode) != 0
	inMode := func(rule uint16) bool { return ranks[rule] != 0 }
	set.put(utf8.RuneSelf, true)
	for i, entry := range l.Dispatch {
		b := byte(i)
		starts := hasLiterals && entry.Literals != NoLiterals || slices.ContainsFunc(l.RulesAt(b), inMode)
		if starts || b < utf8.RuneSelf {
			set.put(b, !starts)
		}
	}
	return set
}

func readStateful(t flat.Table) Stateful {
	return Stateful{
		Modes:           flat.Vector[Mode](t, 0, "modes"),
		Ranks:           flat.Vector[uint8](t, 1, "ranks"),
		Actions:         flat.Vector[Action](t, 2, "actions"),
		Strips:          keys.ReadStrings(t.Table(3, "strips")),
		Roles:           flat.Vector[Roles](t, 4, "roles"),
		PreviousCount:   flat.Scalar[uint16](t, 5, "previous_count"),
		PreviousOfKinds: flat.Vector[uint8](t, 6, "previous_of_kinds"),
		PreviousOfKeys:  flat.Vector[uint8](t, 7, "previous_of_keys"),
		Admitted:        flat.Vector[uint8](t, 8, "admitted"),
		LineEnd:         flat.Scalar[uint16](t, 9, "line_end"),
		Indent:          flat.Scalar[uint16](t, 10, "indent"),
		Dedent:          flat.Scalar[uint16](t, 11, "dedent"),
		ModeNames:       keys.ReadStrings(t.Table(12, "mode_names")),
		RuleConditions:  keys.ReadStrings(t.Table(13, "rule_conditions")),
		LinesSource:     string(t.String(14, "lines_source")),
	}
}
