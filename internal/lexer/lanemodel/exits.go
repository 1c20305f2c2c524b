package lanemodel

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// Reason is why a token leaves the lanes.
type Reason uint8

// The reasons.
const (
	// Unmatched is a character with which no token starts. No rule is to blame.
	Unmatched Reason = 1 + iota
	// Rewind means that the rule reads on past a shorter match, or past none, and then fails.
	Rewind
	// TrailingContext means that followed_by is longer than one character, or that
	// another alternative reads that character too.
	TrailingContext
	// NextCharacter means that the character after a text decides which token it is.
	NextCharacter
	// NestedOpener means that a token does nest.
	NestedOpener
	// RepeatedGroup means that the closer repeats a group whose value is long, or one of many.
	RepeatedGroup
	// WideDelimiter means that a closer or an escape is long, or beyond ASCII.
	WideDelimiter
	// WideCharacter is a character beyond ASCII that stands in a literal, or in a
	// class past lexer.MaxWideClasses.
	WideCharacter
	// Heredoc means that the rule opens a here-document. The exact lexer takes the
	// text from there to the end of the body.
	Heredoc
	// TooManyStates means that the automaton had no room for the step.
	TooManyStates
	// UnknownReturn means that the rule pops to one of several modes. The lanes
	// guess which, and start again if they were wrong.
	UnknownReturn
)

// Exit is one way in which a rule's tokens leave the lanes.
type Exit struct {
	// Rule is the rule's index, or lexer.NoRule for the literals.
	Rule   int
	Reason Reason
	// Always is set if none of the rule's tokens stays on the lanes.
	Always bool
	// Example is a shortest text that leaves them, in some mode. It may be empty.
	Example string
}

// Exits returns the exits of a pack that has passed validate.Check, by rule and
// reason. It takes about as long as building the lanes did.
func Exits(pack *section.Pack) []Exit {
	lanes := &pack.Lanes
	if !lanes.Present() {
		return withoutLanes(pack)
	}
	f := exitFinder{Model: New(pack, lanes.WideClasses), stays: map[int]bool{}, found: map[Exit]string{}}
	f.wideLiterals = lexer.WideInLiterals(&pack.Vocabulary)
	steps := 0
	for edge := range f.Walk(&lanes.Extension(&pack.Lexer, &pack.Vocabulary).Symbols) {
		if steps++; steps > MostEdges {
			break
		}
		f.note(edge)
	}
	f.noteReturns()
	var exits []Exit
	for exit, example := range f.found {
		exit.Always, exit.Example = !f.stays[exit.Rule] && exit.Rule >= 0, example
		exits = append(exits, exit)
	}
	slices.SortFunc(exits, func(a, b Exit) int { return cmp.Or(cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Reason, b.Reason)) })
	return exits
}

// MostEdges ends a walk over an automaton that stands for absurdly many states of the model.
const MostEdges = 16 * lexer.MaxLaneStates * lexer.LaneColumns

// withoutLanes blames each rule of a dialect whose contexts alone are too many for the lanes.
func withoutLanes(pack *section.Pack) (exits []Exit) {
	for rule := range pack.Lexer.Rules {
		exits = append(exits, Exit{Rule: rule, Reason: TooManyStates, Always: true})
	}
	return exits
}

type exitFinder struct {
	*Model
	wideLiterals map[rune]bool
	stays        map[int]bool
	// found holds the example of each rule and reason.
	found map[Exit]string
}

func (f *exitFinder) note(edge Edge) {
	lanes := &f.pack.Lanes
	exit := Exit{Rule: edge.Rule, Reason: edge.Stuck}
	switch {
	case edge.Symbol == lexer.Continuation || edge.Stuck == Unmatched || lanes.Stuck(edge.From.State):
		return
	case !lanes.Stuck(edge.To):
		f.stays[edge.Rule] = f.stays[edge.Rule] || edge.Starts && edge.Ended.Kind != lexer.ErrorKind
		return
	case edge.Symbol == lexer.High && !f.blamesHigh(edge):
		return
	case edge.Stuck != 0:
	case edge.Starts && !edge.From.AtStart() && edge.Ended != lanes.Outcomes[edge.From.State]:
		exit.Reason = NextCharacter
	case edge.Open:
		return // The guessed mode has no token that starts so.
	default:
		exit = Exit{Rule: firstRule(edge.Next), Reason: TooManyStates}
		if edge.Next.literal.alive {
			exit.Rule = lexer.NoRule
		}
	}
	exit.Rule = max(exit.Rule, lexer.NoRule)
	if _, known := f.found[exit]; !known {
		f.found[exit] = f.spell(edge.From) + f.sample(edge.Symbol)
	}
}

// blamesHigh reports whether High, if it is stuck, stands for characters that have no other column.
func (f *exitFinder) blamesHigh(edge Edge) bool {
	if edge.Stuck == WideCharacter && edge.Rule == lexer.NoRule && len(f.wideLiterals) > 0 {
		return f.hasWideKey()
	}
	return len(f.wideClasses) < len(f.rules.Derived.HighClasses) && (len(f.wideClasses) > 0 || edge.Stuck != WideCharacter) && edge.Rule >= 0
}

// hasWideKey leaves aside the few characters that only fold to ASCII, such as the Kelvin sign.
func (f *exitFinder) hasWideKey() bool {
	for r := range f.wideLiterals {
		if f.pack.Fold.Rune(r) >= utf8.RuneSelf {
			return true
		}
	}
	return false
}

// noteReturns finds the rules that pop in a mode whose states don't say where to.
func (f *exitFinder) noteReturns() {
	s := &f.rules.Stateful
	if !s.Present() {
		return
	}
	type modeRow struct{ mode, row int }
	taken := map[modeRow]bool{}
	for _, n := range f.Nestings() {
		key := modeRow{n.Mode, int(f.pack.Lanes.Contexts[n.Mode*len(s.Modes)+n.Below])}
		for _, rule := range f.ranked[n.Mode] {
			if action := s.Actions[rule]; taken[key] && action.Pop != 0 && action.Push == 0 {
				f.found[Exit{Rule: int(rule), Reason: UnknownReturn}] = ""
			}
		}
		taken[key] = true
	}
}

// spell returns the shortest text that leads to a place.
func (f *exitFinder) spell(p *Place) (text string) {
	for ; p.parent != nil; p = p.parent {
		text = f.sample(f.legible(p)) + text
	}
	return text
}

// legible returns a printable symbol that leads from a place's parent to it, if there is one.
func (f *exitFinder) legible(p *Place) byte {
	for symbol := byte('z'); symbol >= ' ' && p.symbol < ' '; symbol-- {
		if f.pack.Lanes.Stored.Next(p.parent.State, symbol) == p.State {
			return symbol
		}
	}
	return p.symbol
}

// sample returns a text for a symbol. A control character stands for "any other", and is left out.
func (f *exitFinder) sample(symbol byte) string {
	switch {
	case symbol == 0 || symbol == lexer.Continuation:
		return ""
	case symbol < lexer.High:
		return string(rune(symbol))
	}
	for i, start := range f.rules.RangeStarts {
		inClass := symbol == lexer.High || f.rules.RangeClasses[i] == f.wideClasses[symbol-lexer.FirstWideClass]
		if inClass && unicode.IsPrint(rune(start)) {
			return string(rune(start))
		}
	}
	return "é"
}
