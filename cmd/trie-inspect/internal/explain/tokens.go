package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/lexer/exact"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

var verdicts = map[exact.Verdict]Verdict{
	exact.Won: Won, exact.Lost: Lost, exact.Refused: Refused, exact.NoMatch: NoMatch, exact.Pruned: Pruned,
}

// tokens accounts for the first tokens of text, up to a limit.
func tokens(t *section.Pack, text []byte, limit int) []Account {
	var accounts []Account
	var l exact.Lexer
	l.Reset(t, text)
	for pos := position.BOMLength(text); pos < len(text) && len(accounts) < limit; {
		token, attempts := l.Explain(pos)
		c := contest{pack: t, text: text, pos: pos, token: token, attempts: attempts}
		accounts = append(accounts, Account{Token, pos, c.result(), c.steps()})
		pos = token.End
	}
	return accounts
}

// contest is the competition for one token.
type contest struct {
	pack     *section.Pack
	text     []byte
	pos      int
	token    exact.Token
	attempts []exact.Attempt
}

func (c *contest) result() string {
	l := &c.pack.Lexer
	result := anatomy.KindName(l, c.token.Kind) + " " + show.Brief(c.text[c.pos:c.token.End])
	if c.token.Kind < len(l.Skipped) && l.Skipped[c.token.Kind] != 0 {
		result += " (skipped)"
	}
	return result
}

func (c *contest) steps() []Step {
	l, first := &c.pack.Lexer, c.text[c.pos]
	action := cmp.Or(strings.Join(anatomy.Action(l, first), ", "), "nothing starts with this byte")
	steps := []Step{{Stage: Dispatch, Subject: "byte " + show.Quoted([]byte{first}), Detail: action}}
	switch l.Dispatch[first].Literals {
	case lexer.TrieLiterals:
		steps = append(steps, trieSteps(c.pack, c.text[c.pos:])...)
	case lexer.HashLiterals:
		steps = append(steps, hashSteps(anatomy.ExplainLookup(&c.pack.Dictionary, c.text[c.pos:c.bestReach()]))...)
	case lexer.NoLiterals:
	}
	slices.SortStableFunc(c.attempts, func(a, b exact.Attempt) int { return cmp.Compare(b.Verdict, a.Verdict) })
	for _, attempt := range c.attempts {
		steps = append(steps, c.choice(attempt))
	}
	return steps
}

// bestReach returns the end of the longest match that was not refused.
func (c *contest) bestReach() int {
	reach := c.pos
	for _, attempt := range c.attempts {
		if attempt.Verdict >= exact.Lost {
			reach = max(reach, attempt.Reach)
		}
	}
	return reach
}

func (c *contest) choice(attempt exact.Attempt) Step {
	step := Step{Stage: Choice, Verdict: verdicts[attempt.Verdict], Detail: c.reason(attempt)}
	if l := &c.pack.Lexer; attempt.Rule >= 0 {
		step.Subject, step.Kind = anatomy.RuleName(l, attempt.Rule), anatomy.KindName(l, int(l.Rules[attempt.Rule].Kind))
	} else {
		step.Subject = keyName(c.pack, attempt.Key)
	}
	return step
}

func (c *contest) reason(attempt exact.Attempt) string {
	matches := "matches " + show.Brief(c.text[c.pos:attempt.Reach])
	if attempt.Unclosed {
		matches += ", unclosed"
	}
	switch attempt.Verdict {
	case exact.Pruned:
		return "starts only with " + anatomy.FirstSet(&c.pack.Lexer, attempt.Rule)
	case exact.NoMatch:
		return c.deadEnd(attempt.Rule)
	case exact.Refused:
		if attempt.Rule < 0 {
			return fmt.Sprintf("%s, but the word goes on with %s", matches, c.characterAt(attempt.Reach))
		}
		return fmt.Sprintf("%s, but not_before forbids %s", matches, c.characterAt(attempt.Reach))
	case exact.Lost:
		return matches + c.whyLost(attempt)
	default:
		if attempt.Reach > c.token.End {
			matches += ", and gives back " + show.Brief(c.text[c.token.End:attempt.Reach])
		}
		return matches
	}
}

func (c *contest) whyLost(attempt exact.Attempt) string {
	switch {
	case attempt.Reach < c.bestReach():
		return ", which is shorter"
	case c.token.Key >= 0:
		return ", but a literal wins a tie"
	default:
		return ", but an earlier rule wins a tie"
	}
}

// deadEnd says how far a rule's pattern or opener got.
func (c *contest) deadEnd(rule int) string {
	l := &c.pack.Lexer
	state, end := l.Rules[rule].Start, c.pos
	for end < len(c.text) {
		r, size := utf8.DecodeRune(c.text[end:])
		if state = l.Next(state, l.Class(r)); state == lexer.Dead {
			break
		}
		end += size
	}
	source := anatomy.RuleSource(l, rule)
	switch {
	case end == c.pos:
		return fmt.Sprintf("%s does not start with %s", source, c.characterAt(end))
	case end == len(c.text):
		return fmt.Sprintf("%s needs more after %s, but the text ends", source, show.Brief(c.text[c.pos:end]))
	}
	return fmt.Sprintf("%s gets past %s, but not %s", source, show.Brief(c.text[c.pos:end]), c.characterAt(end))
}

func (c *contest) characterAt(offset int) string {
	_, size := utf8.DecodeRune(c.text[offset:])
	return show.Quoted(c.text[offset : offset+size])
}
