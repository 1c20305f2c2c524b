package lexer

import (
	"github.com/triepack/triepack/internal/lexer/lexstate"
	"github.com/triepack/triepack/internal/section/lexer"
)

// The automaton holds the mode and the previous token, but no stack. So a pass over
// each segment's tokens keeps the stacks of modes and indentation, adds the
// zero-width tokens, and checks each step that the automaton had to guess.

// stop says why a pass ended.
type stop int

const (
	wholeSegment stop = iota
	// wrongGuess means that the automaton went on in the wrong state after the last token.
	wrongGuess
	// pastLimit means that the next token would overflow the stack of modes.
	pastLimit
)

// pass applies a segment's tokens to the dialect's state.
type pass struct {
	*Tokenizer
	state *lexstate.State
	rules *lexer.Stateful
	// tokens ends with the unfinished one. Their kinds are lexer.Effects.
	tokens []Token
	// The state's previous token takes in those before this index. Most tokens
	// don't matter, so it is brought up to date only when it is needed.
	noted int
}

func effects(token *Token) lexer.Effects { return lexer.Effects(token.Kind) }

// applyState takes a segment's tokens, of which the last is unfinished. It returns
// those to show, and moves past them.
func (t *Tokenizer) applyState(tokens []Token) ([]Token, stop) {
	// A run of the rest ends where a token matches, which the unfinished one may not.
	if last := len(tokens) - 1; last > 0 && effects(&tokens[last-1])&lexer.IsRest != 0 && tokens[last-1].End == tokens[last].Start {
		tokens = tokens[:last]
	}
	p := pass{t, &t.exact.State, &t.pack.Lexer.Stateful, tokens, 0}
	var shown []Token
	var done int
	var why stop
	if p.rules.HasLines() {
		shown, done, why = p.withLines()
	} else {
		done, why = p.withoutLines()
		shown = tokens[:done]
	}
	p.notePrevious(done)
	if why == wrongGuess {
		last := &tokens[done-1]
		t.moveTo(last)
		t.pos, t.at = last.End, t.at.After(t.text[last.Start:last.End])
	} else {
		t.moveTo(&tokens[done])
	}
	if !p.rules.HasLines() && t.pack.Lanes.SkipsLate && !t.options.ShowSkipped {
		shown = t.dropSkipped(shown)
	}
	return shown, why
}

// notePrevious brings the previous token up to date for the token at an index.
func (p *pass) notePrevious(index int) {
	if p.rules.PreviousCount == 1 {
		return
	}
	for i := index - 1; i >= p.noted; i-- {
		if kind := effects(&p.tokens[i]).Kind(); p.pack.Lexer.Derived.Roles[kind]&lexer.Trivia == 0 {
			p.state.Previous = p.rules.PreviousClass(int(kind), int(p.tokens[i].Key))
			break
		}
	}
	p.noted = index
}

// guessedRight reports whether the automaton went on from the true state after the token at an index.
func (p *pass) guessedRight(index int) bool {
	c, lanes := &p.chunk, &p.pack.Lanes
	if lanes.Filters {
		p.notePrevious(index + 1)
	}
	at := p.tokens[index].End - c.start
	initial := lanes.InitialIn(p.rules, p.state.Mode(), p.state.Below(), p.state.Previous)
	return c.states[at] == c.table.Next(initial, c.symbols[at])
}

// withoutLines leaves the tokens in place, and returns how many it has applied.
func (p *pass) withoutLines() (int, stop) {
	tokens := p.tokens[:len(p.tokens)-1]
	if !p.pack.Lanes.Switches {
		return len(tokens), wholeSegment
	}
	for i := nextWithEffects(tokens, 0); i < len(tokens); i = nextWithEffects(tokens, i+1) {
		e := effects(&tokens[i])
		if tokens[i].Kind = e.Kind(); e&(lexer.Pops|lexer.Pushes) == 0 {
			continue
		}
		if !p.state.CanSwitch(e.Action()) {
			return i, pastLimit
		}
		if p.state.Switch(e.Action()); !p.guessedRight(i) {
			return i + 1, wrongGuess
		}
	}
	return len(tokens), wholeSegment
}

func nextWithEffects(tokens []Token, i int) int {
	for i < len(tokens) && effects(&tokens[i]) < lexer.Pops {
		i++
	}
	return i
}
