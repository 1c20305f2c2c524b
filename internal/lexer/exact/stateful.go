package exact

import (
	"bytes"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/lexer/lexstate"
	"github.com/triepack/triepack/internal/lexer/runs"
	"github.com/triepack/triepack/internal/section/lexer"
)

// Take moves the state past the token that At returned for pos. It returns the
// kinds of the zero-width tokens that come before it, which hold until the next
// call, and the token, which has become an error if it passes a limit.
func (l *Lexer) Take(pos int, token Token) ([]uint16, Token) {
	if !l.rules.Stateful.Present() {
		return nil, token
	}
	t := lexstate.Token{Kind: token.Kind, Key: token.Key, Rule: token.Rule, Text: l.text[pos:token.End]}
	switch {
	case token.Rule == lexer.BodyRule:
		if body, _ := l.State.DueBody(); closes(body, t.Text) {
			l.State.CloseBody()
		}
	case token.Rule >= 0 && l.rules.Stateful.Actions[token.Rule].Body != 0:
		t.Group = l.group(&l.rules.Rules[token.Rule], t.Text)
	}
	l.inserted, token.Kind = l.State.Advance(l.inserted[:0], &t)
	return l.inserted, token
}

// Finish returns the kinds of the zero-width tokens that end the text, once.
func (l *Lexer) Finish() []uint16 {
	l.inserted = l.State.Finish(l.inserted[:0])
	return l.inserted
}

// inState is At for a dialect with state.
func (l *Lexer) inState(pos int) Token {
	if l.State.Queued() {
		if body, due := l.State.DueBody(); due {
			return Token{body.Kind, -1, lexer.BodyRule, l.bodyEnd(body, pos, pos)}
		}
	}
	if token := l.compete(pos, l.State.Previous); token.End > pos {
		return token
	}
	token := l.unmatched(pos)
	if rest := l.rules.Stateful.Modes[l.State.Mode()].Rest; rest != lexer.ErrorKind {
		token.Kind, token.Rule, token.End = int(rest), lexer.RestRule, l.restEnd(token.End)
	}
	return token
}

// compete returns the best match at pos in the current mode, or the zero Token.
func (l *Lexer) compete(pos int, previous uint8) Token {
	s := &l.rules.Stateful
	ranks, admitted := s.RanksIn(l.State.Mode()), s.AdmittedAfter(int(previous))
	best, winner, bestRank := match{reach: pos}, lexer.NoRule, uint8(0)
	for _, rule := range l.rules.RulesAt(l.text[pos]) {
		rank := ranks[rule]
		if rank == 0 || admitted[rule] == 0 {
			continue
		}
		if m := l.tryRule(int(rule), pos); m.reach > best.reach || m.reach == best.reach && rank < bestRank {
			best, winner, bestRank = m, int(rule), rank
		}
	}
	if rank := ranks[len(ranks)-1]; rank != 0 && l.rules.Dispatch[l.text[pos]].Literals != lexer.NoLiterals {
		if literal := l.literal(pos, best.reach); literal.End > best.reach || literal.End == best.reach && rank <= bestRank {
			return literal
		}
	}
	return Token{best.kind, -1, winner, best.end}
}

// restEnd returns the first place from pos on at which a token would match, if the
// unmatched text before it were a token of the mode's kind for the rest.
func (l *Lexer) restEnd(pos int) int {
	s, mode, previous := &l.rules.Stateful, l.State.Mode(), l.State.Previous
	if kind := s.Modes[mode].Rest; l.rules.Derived.Roles[kind]&lexer.Trivia == 0 {
		previous = s.PreviousOfKinds[kind]
	}
	for {
		wasStarved := l.Starved
		pos += runs.Length(l.pack.Kernel, &l.rules.Derived.Unmatched[mode], l.text[pos:])
		l.looked = max(l.looked, pos)
		l.Starved = l.Starved || pos == len(l.text)
		ends := pos == len(l.text) || l.compete(pos, previous).End > pos
		if l.Starved && !wasStarved {
			l.waiting.rest = pos
		}
		if ends {
			return pos
		}
		_, size := utf8.DecodeRune(l.text[pos:])
		pos += size
	}
}

// bodyEnd returns the end of a here-document, given the start of one of its lines,
// in which there is no LF before from.
func (l *Lexer) bodyEnd(body lexstate.Body, line, from int) int {
	for {
		length := bytes.IndexByte(l.text[from:], '\n')
		if length < 0 {
			l.Starved, l.looked = true, len(l.text)
			l.waiting.body = bodyScan{true, line, len(l.text)}
			return len(l.text)
		}
		end := from + length + 1
		if isLastLine(body, l.text[line:end-1]) {
			l.looked = max(l.looked, end-1)
			return end
		}
		line, from = end, end
	}
}

// closes reports whether the text of a body ends with its last line.
func closes(body lexstate.Body, text []byte) bool {
	text = bytes.TrimSuffix(text, []byte{'\n'})
	return isLastLine(body, text[bytes.LastIndexByte(text, '\n')+1:])
}

func isLastLine(body lexstate.Body, line []byte) bool {
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if !bytes.ContainsRune(body.Strip, r) {
			break
		}
		line = line[size:]
	}
	after, found := bytes.CutPrefix(line, body.Word)
	return found && (len(after) == 0 || string(after) == "\r")
}
