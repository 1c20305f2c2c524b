package search

import (
	"github.com/triepack/triepack/internal/section"
)

const CachedUnits = cachedUnits

// FastPrefixes returns what prefixes.walk finds, and whether it could decide.
func FastPrefixes(p *section.Pack, text []byte) (matches []Match, decided bool) {
	var keys prefixes
	decided = keys.walk(p, text, true)
	for _, key := range keys.found[:keys.count] {
		matches = append(matches, Match{Key: p.Trie.Nodes[key.leaf].Index(), End: int(key.length)})
	}
	return matches, decided
}

// Steps returns the work that the search has done.
func (s *Searcher) Steps() int { return s.meter.steps }

// ForceAutomaton gives the automaton the rest of the text, if the pack has one.
func (s *Searcher) ForceAutomaton(p *section.Pack) {
	if p.Filter.Backward.Present() {
		s.meter.turnEnd = 1 << 30
	}
}

const MaxTurn = maxTurn

// Turn returns the length of the automaton's last turn.
func (s *Searcher) Turn() int { return s.meter.turn }
