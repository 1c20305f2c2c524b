package lexer

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/lexer/lexstate"
	"github.com/triepack/triepack/internal/section/lexer"
)

// layout is the pass of a dialect with lines. It takes the steps of
// lexstate.State.Advance, but only for the tokens that need them.
type layout struct {
	pass
	// shown has room for all, and holds count tokens.
	shown []Token
	count int
	// lineStart is where the blanks start that are yet to be measured.
	lineStart int
	// mainDepth is how far up the stack all modes lex like main.
	mainDepth int
	// endsEachLine is set if each line that has a token gets a shown end, in place of its skipped break.
	endsEachLine bool
}

// withLines returns the tokens to show, and how many of its own it has applied.
func (p *pass) withLines() (shown []Token, done int, why stop) {
	last := len(p.tokens) - 1
	if p.pack.Lexer.Derived.FiniteLines && !p.options.ShowSkipped {
		if done = p.endLinesInPlace(); done == last {
			return p.tokens[:done], done, wholeSegment
		}
	}
	// A token brings one more, or an indent and its later dedent.
	room := 3*last + format.MaxIndents
	p.laidOut = slices.Grow(p.laidOut[:0], room)[:room]
	l := layout{pass: *p, shown: p.laidOut, lineStart: p.pos}
	l.endsEachLine = p.rules.PreviousCount == 1 && !p.pack.Lanes.Filters && p.rules.EndsLineAfter(lexer.StartOfText) &&
		!p.options.ShowSkipped && p.shows(int(p.rules.LineEnd))
	l.count = copy(l.shown, p.tokens[:done])
	for l.findMainDepth(); done < last && why == wholeSegment; {
		if !p.state.InLine {
			l.startLine(done)
		}
		if p.state.InLine {
			if done = l.copyRegular(done); done == last {
				break
			}
			if !p.state.InLine {
				continue
			}
		}
		if why = l.apply(done); why != pastLimit {
			done++
		}
	}
	if end := p.tokens[done].Start; !p.state.InLine {
		if why == wrongGuess {
			end = p.tokens[done-1].End
		}
		p.state.Measure(p.text[l.lineStart:end])
	}
	p.noted = l.noted
	return l.shown[:l.count], done, why
}

// endLinesInPlace turns each skipped break that the automaton has marked into the
// end of its line. It stops at an irregular token, and returns its index.
func (p *pass) endLinesInPlace() int {
	done := endLines(p.tokens[:len(p.tokens)-1], int32(p.rules.LineEnd))
	for i := done - 1; i >= 0; i-- {
		token := &p.tokens[i]
		if ended := token.Start == token.End; ended || p.pack.Lexer.Derived.Roles[token.Kind]&lexer.Trivia == 0 {
			p.state.InLine = !ended
			break
		}
	}
	return done
}

// endLines has no branch that depends on the ends of lines, which would be mispredicted.
func endLines(tokens []Token, lineEnd int32) int {
	for i := range tokens {
		token := &tokens[i]
		e := effects(token)
		if e&lexer.Irregular != 0 {
			return i
		}
		kind, start, end := e.Kind(), token.Start, token.End
		if e&lexer.EndsLine != 0 {
			kind, end = lineEnd, start
		}
		token.Kind, token.End = kind, end
	}
	return len(tokens)
}

// findMainDepth brings mainDepth up to date, if at most the top of the stack is new.
func (l *layout) findMainDepth() {
	modes, likeMain := l.state.Slots()[:l.state.Depth()], l.pack.Lexer.Derived.LikeMain
	l.mainDepth = max(min(l.mainDepth, len(modes)-1), 0)
	for l.mainDepth < len(modes) && likeMain[modes[l.mainDepth]] {
		l.mainDepth++
	}
}

// copyRegular shows the tokens from an index on that need no check, and returns the next index.
func (l *layout) copyRegular(index int) int {
	irregular, inMain := lexer.Irregular|lexer.IsBreak|lexer.IsSkipped, l.mainDepth == l.state.Depth()
	if !inMain {
		irregular |= lexer.Pops | lexer.Pushes
	}
	state, text, tokens := l.state, l.text, l.tokens[:len(l.tokens)-1]
	for state.InLine {
		copied := copyAndSwitch(l.shown[l.count:], tokens[index:], irregular, &state.Stack)
		index, l.count = index+copied, l.count+copied
		// The commonest irregular token is a skipped LF.
		if !l.endsEachLine || index+1 >= len(tokens) || !isSkippedLF(&tokens[index], text) {
			break
		}
		if index++; state.Depth() > 0 {
			continue
		}
		l.shown[l.count] = zeroWidth(l.rules.LineEnd, &tokens[index-1])
		l.count++
		for index+1 < len(tokens) && isSkippedLF(&tokens[index], text) {
			index++
		}
		first, lineStart := &tokens[index], tokens[index-1].End
		switch blanks := first.Start - lineStart; {
		case effects(first)&(lexer.IsTrivia|lexer.IsBreak) != 0 || !startsWithSpaces(text[lineStart:], blanks):
			state.InLine, l.lineStart = false, lineStart
		case blanks != state.Indentation():
			state.AddSpaces(blanks)
			l.indent(first)
		}
	}
	if inMain {
		l.mainDepth = state.Depth()
	}
	return index
}

func isSkippedLF(token *Token, text []byte) bool {
	const wanted = lexer.IsBreak | lexer.IsSkipped
	return effects(token)&(wanted|lexer.Pops|lexer.Pushes) == wanted && text[token.End-1] == '\n'
}

// copyAndSwitch has no branch that depends on brackets, which would be mispredicted.
// It also stops where the stack is full, or is empty for a pop.
func copyAndSwitch(to, tokens []Token, irregular lexer.Effects, stack *lexstate.Stack) int {
	slots, depth, i := stack.Slots(), uint(stack.Depth()), 0
	for to = to[:len(tokens)]; i < len(tokens); i++ {
		e := lexer.Effects(tokens[i].Kind)
		popped := depth - uint(e/lexer.Pops&1)
		if e&irregular != 0 || popped >= uint(len(slots)) {
			break
		}
		to[i] = tokens[i]
		to[i].Kind = int32(uint16(e))
		slots[popped], depth = uint8(e>>16), popped+uint(e/lexer.Pushes&1)
	}
	stack.SetDepth(int(depth))
	return i
}

// endsLine reports whether the token at an index is a line break. Each token with an
// LF that could end a line is emitted, so the next one's line tells.
func (l *layout) endsLine(index int) bool {
	token := &l.tokens[index]
	return effects(token)&lexer.IsBreak != 0 && l.tokens[index+1].Line != token.Line && l.state.Depth() == 0
}

// startLine does so if the token at an index is the first of its line.
func (l *layout) startLine(index int) {
	token := &l.tokens[index]
	if effects(token)&lexer.IsTrivia != 0 || l.endsLine(index) {
		return
	}
	if blanks := token.Start - l.lineStart; startsWithSpaces(l.text[l.lineStart:], blanks) {
		l.state.AddSpaces(blanks)
	} else {
		l.state.Measure(l.text[l.lineStart:token.Start])
	}
	l.indent(token)
}

// indent starts a line that has been measured.
func (l *layout) indent(first *Token) {
	l.inserted = l.state.StartLine(l.inserted[:0])
	for _, kind := range l.inserted {
		l.insert(kind, first)
	}
}

// firstBytes holds, from index 32-n on, a mask of the first n of 32 bytes.
var firstBytes = append(bytes.Repeat([]byte{0xff}, 32), make([]byte, 32)...)

// startsWithSpaces reports whether text starts with a count of spaces. It has no loop
// whose end could be mispredicted, and declines a large count or a short text.
func startsWithSpaces(text []byte, count int) bool {
	if count > 32 || len(text) < 32 {
		return false
	}
	const spaces = 0x2020202020202020
	head, mask := (*[32]byte)(text), (*[32]byte)(firstBytes[32-count:])
	others := func(at int) uint64 {
		return (binary.LittleEndian.Uint64(head[at:]) ^ spaces) & binary.LittleEndian.Uint64(mask[at:])
	}
	return others(0)|others(8)|others(16)|others(24) == 0
}

// apply takes any token, once its line has been started.
func (l *layout) apply(index int) stop {
	token := &l.tokens[index]
	e := effects(token)
	switches := e&(lexer.Pops|lexer.Pushes) != 0
	if switches && !l.state.CanSwitch(e.Action()) {
		return pastLimit
	}
	if l.endsLine(index) {
		if l.notePrevious(index); l.state.EndLine() {
			l.insert(l.rules.LineEnd, token)
		}
		if l.lineStart = token.End; l.text[token.End-1] != '\n' {
			l.lineStart = token.Start + bytes.LastIndexByte(l.text[token.Start:token.End], '\n') + 1
		}
	}
	if e&lexer.IsSkipped == 0 || l.options.ShowSkipped {
		l.shown[l.count] = Token{e.Kind(), token.Key, token.Span, token.Position}
		l.count++
	}
	if switches {
		l.state.Switch(e.Action())
		l.findMainDepth()
	}
	if (switches || e&lexer.IsBreak != 0 && l.pack.Lanes.Filters) && !l.guessedRight(index) {
		return wrongGuess
	}
	return wholeSegment
}

// insert shows a zero-width token at the start of another.
func (l *layout) insert(kind uint16, before *Token) {
	if l.shows(int(kind)) {
		l.shown[l.count] = zeroWidth(kind, before)
		l.count++
	}
}

func zeroWidth(kind uint16, before *Token) Token {
	return Token{int32(kind), -1, Span{before.Start, before.Start}, before.Position}
}
