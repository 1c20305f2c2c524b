package lexer

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/lexer/dfa"
)

// candidate is a rule, or a bound on one, as the search for a winning text sees it.
type candidate struct {
	rule      *rule
	dfa       *dfa.DFA
	notBefore *dfa.DFA // nil if every match counts
}

// checkWinners reports each rule that provably loses on every text. Where a proof is out of reach
// it says nothing: it must never refuse a dialect that is right.
func (c *compiler) checkWinners() {
	search := newSearch(c.Compiled)
	var earlier []candidate
	for i, r := range c.rules {
		self := candidate{rule: r, dfa: r.start.dfa}
		if r.notBefore != nil {
			self.notBefore = r.notBefore.dfa
		}
		rivals := slices.DeleteFunc(slices.Clone(earlier), func(e candidate) bool { return !e.rule.alwaysBeside(r) })
		switch {
		case !r.start.dfa.MatchesText():
			c.report(r.start.origin, errors.New("the rule can never win: it matches nothing but the empty text, if that"))
		case r.delimited():
			c.reportLoser(r, c.delimitedLosesTo(search, r, c.rules[:i], rivals))
			earlier = append(earlier, c.floorOf(r)...)
		default:
			c.reportLoser(r, search.losesTo(self, rivals, r.onlyInMain()))
			earlier = append(earlier, self)
		}
	}
}

func (c *compiler) reportLoser(r *rule, winners []string) {
	if winners != nil {
		c.report(r.origin(), fmt.Errorf("it can never win: all that it matches goes to %s", strings.Join(winners, " or ")))
	}
}

func (c *compiler) floorOf(r *rule) []candidate {
	if r.floor == nil || !r.start.dfa.PrefixFree() {
		return nil
	}
	floor, err := c.dfas.Compile(r.floor)
	if err != nil {
		return nil // a bound that is too large proves nothing
	}
	return []candidate{{rule: r, dfa: floor}}
}

// delimitedLosesTo looks for earlier rules that take all of r's openers and end as it does,
// or that match whatever can follow them.
func (c *compiler) delimitedLosesTo(s *search, r *rule, before []*rule, earlier []candidate) []string {
	opener := r.start.dfa
	var twins []candidate
	for _, other := range before {
		if other.alwaysBeside(r) && r.endsLike(other) && (opener.Equal(other.start.dfa) || opener.PrefixFree() && other.start.dfa.PrefixFree()) {
			twins = append(twins, candidate{rule: other, dfa: other.start.dfa})
		}
	}
	if winners := s.losesTo(candidate{dfa: opener}, twins, false); winners != nil {
		return winners
	}
	ceiling, err := c.dfas.Compile(r.ceiling)
	if err != nil {
		return nil
	}
	certain := slices.DeleteFunc(slices.Clone(earlier), func(e candidate) bool { return e.notBefore != nil })
	return s.losesTo(candidate{dfa: ceiling}, certain, false)
}
