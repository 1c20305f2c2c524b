// Package lanemodel follows all of a lexer's alternatives at once, a byte at a
// time and without rewinding. The builder turns its states into the lanes
// automaton, and the validator holds a pack's automaton against it.
//
// This is the subset construction, over the rules' DFAs and the trie of literals.
// A state is the set of alternatives that are still alive. With the literal "if" and
// the rules [a-z]+ and [ ]+, the text "if x" takes these steps:
//
//	'i'  starts a token; alive are "if" and [a-z]+
//	'f'  both live on
//	' '  both die, and the literal wins their tie; [ ]+ starts a token
//	'x'  [ ]+ dies and wins; [a-z]+ starts a token
//
// Whatever one character of lookahead cannot settle is stuck, and is left to the
// exact lexer. Reason lists the cases.
package lanemodel

import (
	"encoding/binary"
	"slices"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// State is what is known about an unfinished token.
type State struct {
	literal cursor
	// threads are in the order in which they win a tie.
	threads []thread
	context
	// inRest is set within a run of the rest.
	inRest bool
	// pastLF is set if the token has an LF, and the context is due.
	pastLF bool
	// Skipped is set when the token's first byte showed that it is skipped, and
	// means nothing to the dialect's state.
	Skipped bool
}

// Key returns a string that equal states share.
func (s State) Key() string {
	key := s.literal.appendKey(make([]byte, 0, 64))
	key = append(key, s.mode, s.previous)
	for _, flag := range [...]bool{s.due, s.inRest, s.pastLF, s.Skipped} {
		key = appendBool(key, flag)
	}
	for _, t := range s.threads {
		key = binary.LittleEndian.AppendUint16(key, t.rule)
		key = binary.LittleEndian.AppendUint16(key, t.state)
		key = binary.LittleEndian.AppendUint16(key, t.prefix)
		key = append(key, byte(t.phase), t.ways, byte(len(t.pending)), byte(len(t.group)))
		key = append(append(key, t.pending...), t.group...)
	}
	return string(key)
}

func appendBool(key []byte, value bool) []byte {
	if value {
		return append(key, 1)
	}
	return append(key, 0)
}

// Mode returns the first of the modes that lex like the state's.
func (s State) Mode() int { return int(s.mode) }

func (s State) alive() bool { return s.literal.alive || len(s.threads) > 0 }

func (s State) equal(other State) bool {
	return s.literal == other.literal && s.context == other.context && s.inRest == other.inRest &&
		s.pastLF == other.pastLF && s.Skipped == other.Skipped && slices.Equal(s.threads, other.threads)
}

// Move is what one symbol does.
type Move struct {
	// Stuck is not 0 if the model cannot take the step.
	Stuck Reason
	// Rule is the rule to blame for that, or else the one whose token has ended.
	Rule int
	// Starts is set when the symbol starts a token. Ended is then the token
	// before it, unless there was none.
	Starts bool
	Ended  lexer.Outcome
	// Open is set when the token that ended leaves the next mode or previous token to
	// the dialect's state. Next is then only the state before some token's first byte.
	Open bool
	// Shortcut is set for a step that the first release's model could not take.
	Shortcut bool
	Next     State
}

func (m Move) equal(other Move) bool {
	return m.Stuck == other.Stuck && m.Starts == other.Starts && m.Ended == other.Ended && m.Open == other.Open && m.Next.equal(other.Next)
}

// NoOutcome stands where no token ends.
var NoOutcome = lexer.Outcome{Kind: lexer.ErrorKind, Key: -1}

// Model is the model of one pack's lexer.
type Model struct {
	pack  *section.Pack
	rules *lexer.Lexer
	// wideClasses holds the class of each symbol from lexer.FirstWideClass on.
	wideClasses []uint16
	// foldedFromHigh marks the ASCII bytes that other characters fold to.
	foldedFromHigh [lexer.High]bool
	splitter       lexer.Splitter
	// readsContext makes a rule read its trailing context, even where one character settles it.
	readsContext bool
	contexts
}

// New returns the model of a pack that has its keys, trie and lexer.
func New(pack *section.Pack, wideClasses []uint16) *Model {
	m := &Model{pack: pack, rules: &pack.Lexer, wideClasses: wideClasses}
	for from, to := range pack.Fold.Changes {
		if from >= lexer.High && uint32(to) < lexer.High {
			m.foldedFromHigh[to] = true
		}
	}
	m.findContexts()
	return m
}

// character is an ASCII byte, or High with one of the classes beyond ASCII.
type character struct {
	symbol byte
	class  int
	// foreign is set if it stands in no literal.
	foreign bool
}

// Step returns what a symbol does in a state.
func (m *Model) Step(from State, symbol byte) Move {
	switch {
	case symbol < lexer.High:
		return m.step(from, character{symbol: symbol, class: int(m.rules.ASCIIClasses[symbol])})
	case symbol == lexer.Continuation:
		return Move{Next: from}
	case symbol > lexer.Continuation:
		return m.step(from, character{lexer.High, int(m.wideClasses[symbol-lexer.FirstWideClass]), true})
	}
	// The automaton takes a character for one to four Highs, which is sound
	// only if all after the first change nothing.
	move := m.stepHigh(from)
	if move.Stuck == 0 && !move.Open && !m.stepHigh(move.Next).equal(Move{Next: move.Next}) {
		return Move{Stuck: WideCharacter, Rule: firstRule(move.Next)}
	}
	return move
}

func (m *Model) stepHigh(from State) (move Move) {
	for i, class := range m.rules.Derived.HighClasses {
		next := m.step(from, character{symbol: lexer.High, class: int(class)})
		if i > 0 && !next.equal(move) {
			return Move{Stuck: WideCharacter, Rule: firstRule(from)}
		}
		next.Shortcut = next.Shortcut || move.Shortcut
		move = next
	}
	return move
}

func firstRule(s State) int {
	if len(s.threads) == 0 {
		return lexer.NoRule
	}
	return int(s.threads[0].rule)
}

func (m *Model) step(from State, c character) Move {
	if !from.alive() {
		return m.begin(from, c)
	}
	move, best := m.advance(from, c)
	if trailing, settled := m.settledByContext(move.Next); settled && !m.readsContext {
		best, move.Shortcut = trailing, true
	} else if move.Stuck != 0 || move.Next.alive() {
		return move
	}
	if stuck := m.cannotEnd(best); stuck != 0 {
		if !best.found {
			best.rule = firstRule(from)
		}
		return Move{Stuck: stuck, Rule: best.rule}
	}
	ended, after, open := m.end(from, best)
	next := Move{Next: after}
	if !open {
		if next = m.begin(after, c); next.Stuck != 0 {
			return next
		}
	}
	return Move{Rule: best.rule, Starts: true, Ended: ended, Open: open, Shortcut: move.Shortcut, Next: next.Next}
}

// begin takes the first character of a token, or the next one of a run of the rest.
func (m *Model) begin(from State, c character) Move {
	move, _ := m.advance(m.allAlternatives(from.context), c)
	switch {
	case move.Stuck != 0:
		return move
	case move.Next.alive():
		move.Next.Skipped = m.surelySkipped(move.Next)
	case from.inRest:
		return Move{Next: from}
	default:
		var ok bool
		if move.Next, ok = m.startRest(from.context); !ok {
			return Move{Stuck: Unmatched, Rule: lexer.NoRule}
		}
	}
	move.Starts, move.Ended, move.Rule = true, NoOutcome, lexer.NoRule
	if from.inRest {
		move.Ended, move.Rule = lexer.Outcome{Kind: int32(m.rules.Stateful.Modes[from.mode].Rest), Key: lexer.RestKey}, lexer.RestRule
	}
	return move
}

// candidate is a match that ends just before the character at hand.
type candidate struct {
	found           bool
	rule, kind, key int
	// givesBack is set if the token ended earlier, before its trailing context.
	givesBack bool
}

// advance moves every alternative past c. It also returns the best of their
// matches that end before c, which wins if none lives on.
func (m *Model) advance(from State, c character) (move Move, best candidate) {
	next := State{context: from.context, Skipped: from.Skipped}
	var ok bool
	if next.literal, best, ok = m.advanceLiteral(from.literal, c); !ok {
		return Move{Stuck: WideCharacter, Rule: lexer.NoRule}, best
	}
	for _, t := range from.threads {
		moved, match := m.advanceThread(t, c)
		if moved.stuck != 0 {
			return Move{Stuck: moved.stuck, Rule: int(t.rule)}, best
		}
		if moved.phase != over {
			next.threads = append(next.threads, moved)
		}
		if match.found && (!best.found || best.rule == lexer.NoRule && m.beatsLiterals(from.mode, t.rule)) {
			best = match
		}
		move.Shortcut = move.Shortcut || m.entersRepeatedGroup(t, c)
	}
	m.forgetPrevious(&next)
	next.pastLF = next.due && (from.pastLF || c.symbol == '\n')
	move.Next = next
	return move, best
}

// settledByContext returns the winner if all that has lived past a character are
// rules for which it is the whole trailing context.
func (m *Model) settledByContext(s State) (candidate, bool) {
	unsettled := func(t thread) bool {
		rule := &m.rules.Rules[t.rule]
		return rule.GiveBack != 1 || rule.NotBefore != lexer.Dead || !m.rules.Accepts(t.state) || m.rules.GoesOn(t.state)
	}
	if s.literal.alive || len(s.threads) == 0 || slices.ContainsFunc(s.threads, unsettled) {
		return candidate{}, false
	}
	rule := int(s.threads[0].rule)
	return candidate{found: true, rule: rule, kind: int(m.rules.Rules[rule].Kind), key: -1}, true
}

// cannotEnd says why a token cannot end with a match, or returns 0.
func (m *Model) cannotEnd(best candidate) Reason {
	switch {
	case !best.found:
		return Rewind
	case best.givesBack:
		return TrailingContext
	case m.action(best).Body != 0:
		return Heredoc
	}
	return 0
}

func (m *Model) surelySkipped(s State) bool {
	shown := func(t thread) bool {
		rule := &m.rules.Rules[t.rule]
		// A delimited token may turn out to be an error.
		return m.rules.Skipped[rule.Kind] == 0 || rule.Has(lexer.Delimited) || m.mattersToState(s.context, int(t.rule))
	}
	return !s.literal.alive && !slices.ContainsFunc(s.threads, shown)
}

func (m *Model) inClass(class lexer.State, c character) bool {
	return m.rules.Next(class, c.class) != lexer.Dead
}
