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
	exact.OtherMode: Pruned, exact.Filtered: Refused,
}

// tokens accounts for the first tokens of text, up to a limit.
func tokens(t *section.Pack, text []byte, limit int) []Account {
	var accounts []Account
	var l exact.Lexer
	l.Reset(t, text)
	previous := "the start of the text"
	note := func(kind int, text []byte) {
		if roles := t.Lexer.Derived.Roles; kind < len(roles) && roles[kind]&lexer.Trivia == 0 {
			previous = anatomy.KindName(&t.Lexer, kind) + " " + show.Brief(text)
		}
	}
	pos := position.BOMLength(text)
	for count := 0; pos < len(text) && count < limit; count++ {
		c := contest{pack: t, text: text, pos: pos, before: situation{l.State.Mode(), l.State.Depth(), previous}}
		matched, attempts := l.Explain(pos)
		inserted, token := l.Take(pos, matched)
		c.token, c.attempts, c.pastLimit = token, attempts, token.Kind != matched.Kind
		accounts = append(accounts, zeroWidth(&t.Lexer, inserted, pos, false)...)
		accounts = append(accounts, Account{Token, pos, c.result(), c.steps()})
		if end := t.Lexer.Stateful.LineEnd; end != 0 && slices.Contains(inserted, end) {
			note(int(end), nil)
		}
		note(token.Kind, text[pos:token.End])
		pos = token.End
	}
	if pos == len(text) && t.Lexer.Stateful.Present() {
		accounts = append(accounts, zeroWidth(&t.Lexer, l.Finish(), pos, true)...)
	}
	return accounts
}

// contest is the competition for one token.
type contest struct {
	pack      *section.Pack
	text      []byte
	pos       int
	token     exact.Token
	attempts  []exact.Attempt
	before    situation
	pastLimit bool
}

func (c *contest) result() string {
	l := &c.pack.Lexer
	result := anatomy.KindName(l, c.token.Kind) + " " + show.Brief(c.text[c.pos:c.token.End])
	if c.token.Kind < len(l.Skipped) && l.Skipped[c.token.Kind] != 0 {
		result += " (skipped)"
	}
	return result
}

func (c *contest) steps() (steps []Step) {
	if l := &c.pack.Lexer; l.Stateful.Present() {
		steps = append(steps, c.before.step(l))
	}
	if c.token.Rule != lexer.BodyRule {
		steps = append(steps, c.competition()...)
	}
	if effect := c.effect(); effect.Detail != "" {
		steps = append(steps, effect)
	}
	return steps
}

func (c *contest) competition() []Step {
	l, first := &c.pack.Lexer, c.text[c.pos]
	literals, tried := c.dispatch(first)
	action := cmp.Or(strings.Join(tried, ", "), "nothing starts with this byte")
	steps := []Step{{Stage: Dispatch, Subject: "byte " + show.Quoted([]byte{first}), Detail: action}}
	switch literals {
	case lexer.TrieLiterals:
		steps = append(steps, trieSteps(c.pack, c.text[c.pos:])...)
	case lexer.HashLiterals:
		steps = append(steps, hashSteps(anatomy.ExplainLookup(&c.pack.Dictionary, c.text[c.pos:c.bestReach()]))...)
	case lexer.NoLiterals:
	}
	for i, attempt := range c.attempts {
		// The previous token is worth a line only for a rule that could start here.
		if attempt.Verdict == exact.Filtered && !slices.Contains(l.RulesAt(first), uint16(attempt.Rule)) {
			c.attempts[i].Verdict = exact.Pruned
		}
	}
	slices.SortStableFunc(c.attempts, func(a, b exact.Attempt) int { return cmp.Compare(b.Verdict, a.Verdict) })
	for _, attempt := range c.attempts {
		steps = append(steps, c.choice(attempt))
	}
	return steps
}

// dispatch says how the literals are tried at a first byte, and names all that is tried there.
// The table serves every mode, so what the current one lacks is left out.
func (c *contest) dispatch(first byte) (literals lexer.Literals, tried []string) {
	l, s := &c.pack.Lexer, &c.pack.Lexer.Stateful
	literals = l.Dispatch[first].Literals
	if s.Present() && s.LiteralRank(c.before.mode) == 0 {
		literals = lexer.NoLiterals
	}
	if literals != lexer.NoLiterals {
		tried = append(tried, anatomy.LiteralsName(literals))
	}
	for _, rule := range l.RulesAt(first) {
		if !s.Present() || s.RanksIn(c.before.mode)[rule] != 0 {
			tried = append(tried, anatomy.RuleName(l, int(rule)))
		}
	}
	return literals, tried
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
		step.Subject, step.Kind = keyName(c.pack, attempt.Key), anatomy.KindName(l, l.KeyKind(attempt.Key))
	}
	return step
}

func (c *contest) reason(attempt exact.Attempt) string {
	matches := "matches " + show.Brief(c.text[c.pos:attempt.Reach])
	if attempt.Unclosed {
		matches += ", unclosed"
	}
	switch attempt.Verdict {
	case exact.OtherMode:
		return "is not in the mode " + anatomy.ModeName(&c.pack.Lexer, c.before.mode)
	case exact.Filtered:
		return fmt.Sprintf("can't follow %s [%s]", c.before.previous, anatomy.RuleState(&c.pack.Lexer, attempt.Rule))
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
	case c.wonByMode(attempt.Rule):
		return ", but the nearer mode wins a tie"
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
	source := anatomy.RulePattern(l, rule)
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
