package search

import (
	"math"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// What work costs, in steps. A step is a node of the trie, eight bytes of a key, a
// probe of the Bloom filter or a move of an automaton.
const (
	candidateSteps = 5
	// A look-up in the perfect hash mostly misses the cache, and so counts for many.
	lookUpSteps = 20

	// A step in the trie mostly takes a branch that can't be foreseen, and so as long
	// as this many probes, or moves of a lane.
	branchWeight = 3
	// allowance is what a byte costs an automaton, and so what the prefilter may spend on one.
	allowance = 2
	// It may overspend, so that a few matches in a row change nothing.
	minDebt, maxDebt = 64, 1024
)

// The automaton keeps the text for a turn of so many bytes. A turn is twice as long
// as the last if the prefilter gave up within minTurn bytes. Each change may cost a walk
// along the longest key, so a turn is several times as long as that.
const minTurn, maxTurn = 2 << 10, 256 << 10

// meter decides between the prefilter and the automaton.
type meter struct {
	// steps counts all the search's work. Tests hold it to a bound for each byte.
	steps int
	// debt is what the prefilter has spent beyond its allowance for the text up to paidTo.
	debt, paidTo int
	// spent is how many sixteenths of a step the chunk's marks cost for each byte.
	spent int
	// The automaton's last turn had turn bytes, and ends at turnEnd.
	turn, turnEnd int
	// withoutLanes is how many more segments are read in one lane.
	withoutLanes int
}

// moveBy follows a text that has moved in its buffer.
func (m *meter) moveBy(shift int) {
	m.paidTo, m.turnEnd = max(m.paidTo+shift, -maxTurn), max(m.turnEnd+shift, -maxTurn)
}

// charge counts steps of the prefilter's, and reports whether they have ended its turn.
func (s *Searcher) charge(p *section.Pack, steps int) bool {
	m := &s.meter
	m.steps += steps
	passed := min(max(s.pos-m.paidTo, 0), 1<<20)
	if s.open && len(s.text)-s.pos <= search.FilterReach {
		// The prefilter can't judge these starts, so their cost says nothing of the text.
		passed *= 2 * branchWeight * candidateSteps
	}
	m.debt, m.paidTo = max(m.debt+branchWeight*steps-passed*(16*allowance-m.spent)/16, 0), s.pos
	// A short text has little time to make up for a debt.
	return m.debt > min(minDebt+len(s.text)/2, maxDebt) && s.giveUp(p)
}

// giveUp ends the prefilter's turn, and reports whether there is an automaton to take over.
func (s *Searcher) giveUp(p *section.Pack) bool {
	m := &s.meter
	m.debt = 0
	if !p.Filter.Backward.Present() || s.inTail {
		return false
	}
	if s.pos-m.turnEnd > minTurn {
		m.turn = 0
	}
	m.turn = min(max(2*m.turn, minTurn, runInShare*p.Keys.Longest), maxTurn)
	m.turnEnd = s.pos + min(m.turn, math.MaxInt-s.pos)
	return true
}

func (s *Searcher) wantsAutomaton() bool { return s.pos < s.meter.turnEnd && !s.inTail }
