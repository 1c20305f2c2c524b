package explain

import (
	"fmt"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/internal/section/lexer"
)

// State is the stage of what a dialect remembers from token to token.
const State Stage = "state"

// situation is the state in which a token starts.
type situation struct {
	mode, depth int
	previous    string // the previous token, as a phrase
}

func (s situation) step(l *lexer.Lexer) Step {
	subject := "mode " + anatomy.ModeName(l, s.mode)
	if s.depth > 0 {
		subject += fmt.Sprintf(", %d deep", s.depth)
	}
	return Step{Stage: State, Subject: subject, Detail: "after " + s.previous}
}

// zeroWidth accounts for the tokens that the state puts at an offset.
func zeroWidth(l *lexer.Lexer, kinds []uint16, offset int, atEnd bool) (accounts []Account) {
	s := &l.Stateful
	for _, kind := range kinds {
		step := Step{Stage: State, Subject: "lines"}
		switch {
		case kind == lexer.ErrorKind && atEnd:
			step.Subject, step.Detail = "the end", "a mode or a here-document is still open"
		case kind == lexer.ErrorKind:
			step.Detail = "the indentation matches no open level, or is past the limit of levels"
		case kind == s.LineEnd:
			step.Detail = "a line that had a token ends"
		case kind == s.Indent:
			step.Detail = "the line is indented more than the one before"
		default:
			step.Detail = "a level of indentation closes"
		}
		accounts = append(accounts, Account{Token, offset, anatomy.KindName(l, int(kind)) + ` ""`, []Step{step}})
	}
	return accounts
}

// effect says what the token owes to the state or does to it. The detail is empty if there is nothing.
func (c *contest) effect() Step {
	l := &c.pack.Lexer
	switch rule := c.token.Rule; {
	case c.pastLimit:
		return Step{Stage: State, Subject: "limit", Detail: "the token would pass a limit on modes, indentation or here-documents, and so is an error"}
	case rule == lexer.BodyRule:
		return Step{Stage: State, Subject: "here-document", Detail: "a queued body is due, and runs through the line that holds its word"}
	case rule == lexer.RestRule:
		return Step{Stage: State, Subject: "rest", Detail: "nothing matches before the end of this run"}
	case rule >= 0 && c.token.Kind != lexer.ErrorKind:
		return Step{Stage: State, Subject: anatomy.RuleName(l, rule), Detail: anatomy.Effect(l, rule)}
	}
	return Step{}
}

// wonByMode reports whether the winner is in a nearer mode than a rule, or than the literals if that is negative.
func (c *contest) wonByMode(loser int) bool {
	s := &c.pack.Lexer.Stateful
	rank := func(rule int) uint8 {
		if rule < 0 {
			return s.LiteralRank(c.before.mode)
		}
		return s.RanksIn(c.before.mode)[rule]
	}
	return s.Present() && rank(c.token.Rule) < rank(loser)
}
