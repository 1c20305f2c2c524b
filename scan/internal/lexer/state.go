package lexer

import (
	"bytes"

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
	roles []lexer.Roles
	// tokens ends with the unfinished one.
	tokens []Token
	// The state's previous token takes in those before this index. Most tokens
	// don't matter, so it is brought up to date only when it is needed.
	noted int
}

// applyState takes a segment's tokens, of which the last is unfinished. It returns
// those to show, and moves past them.
func (t *Tokenizer) applyState(tokens []Token) ([]Token, stop) {
	// A run of the rest ends where a token matches, which the unfinished one may not.
	if last := len(tokens) - 1; last > 0 && tokens[last-1].Key == lexer.RestKey && tokens[last-1].End == tokens[last].Start {
		tokens = tokens[:last]
	}
	p := pass{t, &t.exact.State, &t.pack.Lexer.Stateful, t.pack.Lexer.Derived.Roles, tokens, 0}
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
	for i := index - 1; i >= p.noted; i-- {
		if token := &p.tokens[i]; p.roles[token.Kind]&lexer.Trivia == 0 {
			p.state.Previous = p.rules.PreviousClass(int(token.Kind), int(token.Key))
			break
		}
	}
	p.noted = index
}

// action returns what a token does to the stack, and takes its mark off.
func (p *pass) action(token *Token) lexer.Action {
	mark := token.Key
	if token.Key = -1; mark == lexer.RestKey {
		return lexer.Action{}
	}
	return p.rules.Actions[lexer.SwitchKey(mark)]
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
	for i := nextMarked(tokens, 0); i < len(tokens); i = nextMarked(tokens, i+1) {
		action := p.action(&tokens[i])
		if !action.Switches() {
			continue
		}
		if !p.state.CanSwitch(action) {
			return i, pastLimit
		}
		if p.state.Switch(action); !p.guessedRight(i) {
			return i + 1, wrongGuess
		}
	}
	return len(tokens), wholeSegment
}

func nextMarked(tokens []Token, i int) int {
	for ; i < len(tokens) && tokens[i].Key >= -1; i++ {
	}
	return i
}

// withLines returns the tokens to show, and how many of its own it has applied.
// It takes the steps of lexstate.State.Advance, for the tokens that need them.
func (p *pass) withLines() (shown []Token, done int, why stop) {
	tokens, s := p.tokens, p.state
	shown = p.Tokenizer.withLines[:0]
	lineStart := p.pos // of the text that is yet to be measured
	for why == wholeSegment {
		if s.InLine {
			plain := done + countPlain(tokens[done:len(tokens)-1], p.roles)
			shown, done = append(shown, tokens[done:plain]...), plain
		}
		if done == len(tokens)-1 {
			break
		}
		token := &tokens[done]
		roles := p.roles[token.Kind]
		var action lexer.Action
		if token.Key < -1 {
			if action = p.action(token); !s.CanSwitch(action) {
				why = pastLimit
				break
			}
		}
		switch {
		// Each token with an LF is among these, so the next one's line tells.
		case roles&lexer.Break != 0 && s.Depth() == 0 && tokens[done+1].Line != token.Line:
			if p.notePrevious(done); s.EndLine() {
				shown = p.insert(shown, p.rules.LineEnd, token)
			}
			if lineStart = token.End; p.text[lineStart-1] != '\n' {
				lineStart = token.Start + bytes.LastIndexByte(p.text[token.Start:token.End], '\n') + 1
			}
		case !s.InLine && roles&lexer.Trivia == 0:
			s.Measure(p.text[lineStart:token.Start])
			p.inserted = s.StartLine(p.inserted[:0])
			for _, kind := range p.inserted {
				shown = p.insert(shown, kind, token)
			}
		}
		if roles&lexer.Skipped == 0 || p.options.ShowSkipped {
			shown = append(shown, *token)
		}
		s.Switch(action)
		if (action.Switches() || roles&lexer.Break != 0 && p.pack.Lanes.Filters) && !p.guessedRight(done) {
			why = wrongGuess
		}
		done++
	}
	if end := tokens[done].Start; !s.InLine {
		if why == wrongGuess {
			end = tokens[done-1].End
		}
		s.Measure(p.text[lineStart:end])
	}
	p.Tokenizer.withLines = shown
	return shown, done, why
}

// countPlain counts the first tokens that, within a line, need only be shown.
func countPlain(tokens []Token, roles []lexer.Roles) int {
	for i := range tokens {
		if tokens[i].Key < -1 || roles[tokens[i].Kind]&(lexer.Break|lexer.Skipped) != 0 {
			return i
		}
	}
	return len(tokens)
}

// insert appends a zero-width token at the start of another.
func (p *pass) insert(shown []Token, kind uint16, before *Token) []Token {
	if !p.shows(int(kind)) {
		return shown
	}
	return append(shown, Token{int32(kind), -1, Span{before.Start, before.Start}, before.Position})
}
