// Package lanes builds the automaton that tokenizes several stretches of a text
// side by side. It tabulates package lanemodel, and adds the guesses that the model
// does not make: the mode after a pop, and how to go on when stuck.
//
// The states are found breadth first, as in any subset construction. With the literal
// "if" and the rule [a-z]+, there is one after "i", one after "if", and two for all other
// words: on the first byte, and past it. They are then numbered by group, so that two
// comparisons tell a kernel whether a state starts a token.
package lanes

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/lexer/lanemodel"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

const (
	mostSymbols = lexer.FirstWideClass + lexer.MaxWideClasses
	// mostStates leaves room for a stuck state for each symbol.
	mostStates = lexer.MaxWideLaneStates - mostSymbols
)

// The first states found, before they are put in the format's order.
const (
	// noToken is the stuck state for a byte that starts no token.
	noToken = iota
	// resyncing waits for a byte after which a token is likely to start.
	resyncing
	// blocked is stuck on every byte.
	blocked
	initial
)

type state struct {
	lanemodel.State
	// below is the mode that a pop is taken to return to.
	below         int
	starts, stuck bool
	outcome       lexer.Outcome
	next          [mostSymbols]uint16
	shortcut      [mostSymbols]bool
}

type stateKey struct {
	model  string
	below  int
	starts bool
}

type automaton struct {
	pack        *section.Pack
	model       *lanemodel.Model
	wideClasses []uint16
	symbols     int
	returns

	states  []*state
	numbers map[stateKey]uint16
	// The main mode's states are expanded first, so that the others bear any lack of room.
	inMain, elsewhere []*state
	full              bool
}

// Build returns the lanes of a pack that has its keys, trie and lexer. A list
// gets none, as nearly all of its tokens are errors.
func Build(pack *section.Pack) lexer.Lanes {
	if len(pack.Lexer.Rules) == 0 {
		return lexer.Lanes{}
	}
	a := explore(pack, nil)
	if a == nil {
		return lexer.Lanes{}
	}
	if copied := a.worthCopying(); len(copied) > 0 {
		if larger := explore(pack, copied); larger != nil && !larger.full {
			a = larger
		}
	}
	if !a.needsWideColumns() {
		a.symbols, a.wideClasses = lexer.LaneColumns, nil
	}
	a.addRecovery()
	return a.tables()
}

// explore finds the states, with a copy of some modes for each mode below them. It
// returns nil if even those before a token's first byte are too many.
func explore(pack *section.Pack, copied map[int]bool) *automaton {
	a := &automaton{pack: pack, wideClasses: wideClasses(&pack.Lexer), numbers: map[stateKey]uint16{}}
	a.model, a.symbols = lanemodel.New(pack, a.wideClasses), lexer.FirstWideClass+len(a.wideClasses)
	for number := range initial {
		a.states = append(a.states, &state{stuck: number != resyncing, outcome: lanemodel.NoOutcome})
	}
	a.number(lanemodel.State{}, lexer.MainMode, false)
	if pack.Lexer.Stateful.Present() {
		if a.addContexts(copied); a.full {
			return nil
		}
	}
	for len(a.inMain)+len(a.elsewhere) > 0 {
		queue := &a.inMain
		if len(a.inMain) == 0 {
			queue = &a.elsewhere
		}
		next := (*queue)[0]
		*queue = (*queue)[1:]
		a.expand(next)
	}
	return a
}

// wideClasses returns the classes beyond ASCII that have the most characters.
func wideClasses(l *lexer.Lexer) []uint16 {
	sizes := make([]uint32, l.ClassCount)
	for i, end := len(l.RangeStarts)-1, uint32(utf8.MaxRune+1); i >= 0; i-- {
		sizes[l.RangeClasses[i]] += end - l.RangeStarts[i]
		end = l.RangeStarts[i]
	}
	classes := slices.Clone(l.Derived.HighClasses)
	slices.SortStableFunc(classes, func(a, b uint16) int { return cmp.Compare(sizes[b], sizes[a]) })
	return classes[:min(len(classes), lexer.MaxWideClasses)]
}

// needsWideColumns reports whether one of them gets past a place where High is stuck.
func (a *automaton) needsWideColumns() bool {
	return slices.ContainsFunc(a.states, func(s *state) bool {
		return s.next[lexer.High] == noToken && slices.Max(s.next[lexer.FirstWideClass:]) != noToken
	})
}

// expand finds a state's transitions, and leaves the stuck ones at noToken. A state has one
// outcome, so where the next byte decides between several, all but the most common get stuck.
func (a *automaton) expand(from *state) {
	moves := make([]lanemodel.Move, a.symbols)
	votes := map[lexer.Outcome]int{}
	for symbol := range moves {
		move := a.model.Step(from.State, byte(symbol))
		if moves[symbol] = move; move.Starts {
			if votes[move.Ended]++; votes[move.Ended] > votes[from.outcome] {
				from.outcome = move.Ended
			}
		}
	}
	for symbol, move := range moves {
		// Only a state on the first byte of a character beyond ASCII needs to go on past it.
		if move.Stuck != 0 || move.Starts && move.Ended != from.outcome || symbol == lexer.Continuation && from.starts {
			continue
		}
		next, below := move, from.below
		if move.Open {
			var before lanemodel.State
			before, below = a.guessAfter(from, move)
			if next = a.model.Step(before, byte(symbol)); next.Stuck != 0 {
				continue
			}
		}
		to := a.number(next.Next, below, next.Starts)
		from.next[symbol], from.shortcut[symbol] = to, move.Shortcut
		if symbol >= lexer.High && next.Starts && to != noToken {
			a.states[to].next[lexer.Continuation] = a.number(next.Next, below, false)
		}
	}
}

// number returns the state for one of the model. States are found breadth first,
// so those past the limit lie deep inside long literals; they count as stuck.
func (a *automaton) number(model lanemodel.State, below int, starts bool) uint16 {
	key := stateKey{model.Key(), below, starts}
	if number, known := a.numbers[key]; known {
		return number
	}
	if len(a.states) == mostStates {
		a.full = true
		return noToken
	}
	s := &state{State: model, below: below, starts: starts, outcome: lanemodel.NoOutcome}
	a.numbers[key], a.states = uint16(len(a.states)), append(a.states, s)
	if model.Mode() == lexer.MainMode {
		a.inMain = append(a.inMain, s)
	} else {
		a.elsewhere = append(a.elsewhere, s)
	}
	return a.numbers[key]
}

// addRecovery says how a stuck lane guesses its way on, so that its states are of
// use once the exact lexer has dealt with the token. A wrong guess costs only time.
//
// The guess is that the byte which got it stuck starts a token. If no token
// starts so, the lane probably began inside a comment or a string, and it waits
// for the end of the line or a quote.
func (a *automaton) addRecovery() {
	found := a.states[initial:]
	copies := map[uint16]uint16{noToken: noToken}
	for symbol := range byte(a.symbols) {
		guess := a.states[initial].next[symbol]
		if guess == noToken && symbol == lexer.High {
			guess = initial
		}
		if _, made := copies[guess]; !made {
			copies[guess] = uint16(len(a.states))
			a.states = append(a.states, &state{stuck: true, outcome: lanemodel.NoOutcome})
		}
		wait := uint16(resyncing)
		if symbol == '\n' || a.isQuote(symbol) {
			wait = initial
		}
		a.states[noToken].next[symbol], a.states[resyncing].next[symbol] = wait, wait
		for _, s := range found {
			if s.next[symbol] == noToken {
				s.next[symbol] = copies[guess]
			}
		}
	}
	for original, stuck := range copies {
		a.states[stuck].next = a.states[original].next
	}
}

// isQuote reports whether words between two of this symbol make one whole token.
func (a *automaton) isQuote(symbol byte) bool {
	at := a.states[initial].next[symbol]
	for _, next := range []byte{'a', ' ', 'a', symbol} {
		if at = a.states[at].next[next]; a.states[at].stuck || a.states[at].starts {
			return false
		}
	}
	return a.states[a.states[at].next[',']].starts
}
