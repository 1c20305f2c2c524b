package lextest

import (
	"slices"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

const mainMode = "main"

// oracleRun is the oracle's way through one text.
type oracleRun struct {
	*Oracle
	text   string
	pos    int
	tokens []Token

	stack []string
	// previous is the zero Token at the start of the text.
	previous Token

	lineStart int
	hasToken  bool
	indents   []int
	queue     []queued
}

// queued is a here-document that waits for its body.
type queued struct {
	builder.Heredoc
	word string
	due  bool
}

func (o *Oracle) mode(name string) builder.Mode {
	for _, mode := range o.dialect.Modes {
		if mode.Name == name {
			return mode
		}
	}
	return builder.Mode{}
}

func competes(when *builder.Condition, mode string, previous Token) bool {
	if when == nil {
		when = &builder.Condition{}
	}
	return (slices.Contains(when.In, mode) || len(when.In) == 0 && mode == mainMode) &&
		(len(when.After) == 0 || names(when.After, previous)) && !names(when.NotAfter, previous)
}

func names(list []string, token Token) bool {
	return slices.Contains(list, token.Kind) || token.Literal != "" && slices.Contains(list, token.Literal)
}

func (r *oracleRun) isTrivia(kind string) bool {
	return slices.Contains(r.dialect.Skip, kind) || slices.Contains(r.dialect.Trivia, kind)
}

func (r *oracleRun) next() {
	if i := slices.IndexFunc(r.queue, func(q queued) bool { return q.due }); i >= 0 {
		r.body(i)
		return
	}
	mode, text := mainMode, r.text[r.pos:]
	if len(r.stack) > 0 {
		mode = r.stack[len(r.stack)-1]
	}
	m, winner := r.compete(text, mode, r.previous)
	r.Wins[winner]++
	if m.reach == 0 {
		m = r.unmatched(text, mode)
	}
	var rule builder.Rule
	if winner >= 0 && m.kind != errorKind {
		rule = r.dialect.Rules[winner]
	}
	stack, opened := r.stackAfter(&rule), r.opens(&rule, text[:m.length])
	if len(stack) > format.MaxModeDepth || len(r.queue)+len(opened) > format.MaxHeredocs ||
		len(opened) > 0 && len(opened[0].word) > format.MaxHeredocWordBytes {
		m.kind, stack, opened = errorKind, r.stack, nil
	}
	if r.dialect.Lines != nil {
		r.layOut(m.kind, text[:m.length])
	}
	r.add(m)
	r.stack, r.queue = stack, append(r.queue, opened...)
}

func (r *oracleRun) add(m match) {
	token := Token{Kind: m.kind, Literal: m.literal, Start: r.pos, End: r.pos + m.length}
	r.tokens, r.pos = append(r.tokens, token), token.End
	if !r.isTrivia(m.kind) {
		r.previous = token
	}
	for i := range r.queue {
		r.queue[i].due = r.queue[i].due || r.queue[i].After == m.kind
	}
}

func (r *oracleRun) insert(kind string) {
	r.tokens = append(r.tokens, Token{Kind: kind, Start: r.pos, End: r.pos})
}

func (r *oracleRun) unmatched(text, mode string) match {
	m := match{kind: r.mode(mode).Rest, length: len(firstChar(text))}
	if m.kind == "" {
		return match{kind: errorKind, length: m.length}
	}
	previous := Token{Kind: m.kind}
	if r.isTrivia(m.kind) {
		previous = r.previous
	}
	for m.length < len(text) {
		if next, _ := r.compete(text[m.length:], mode, previous); next.reach > 0 {
			break
		}
		m.length += len(firstChar(text[m.length:]))
	}
	return m
}

func (r *oracleRun) stackAfter(rule *builder.Rule) []string {
	stack := r.stack
	if rule.Pop && len(stack) > 0 {
		stack = stack[:len(stack)-1]
	}
	if rule.Push != "" {
		stack = append(slices.Clip(stack), rule.Push)
	}
	return stack
}

func (r *oracleRun) opens(rule *builder.Rule, token string) []queued {
	if rule.Heredoc.Kind == "" {
		return nil
	}
	group := r.regexp(rule.Pattern).FindStringSubmatch(token)[1]
	return []queued{{Heredoc: rule.Heredoc, word: strings.NewReplacer(`'`, "", `"`, "", "`", "", `\`, "").Replace(group)}}
}

func (r *oracleRun) body(i int) {
	q, length := r.queue[i], 0
	for line := range strings.Lines(r.text[r.pos:]) {
		length += len(line)
		if line = strings.TrimLeft(strings.TrimSuffix(line, "\n"), q.Strip); line == q.word || line == q.word+"\r" {
			r.queue = slices.Delete(r.queue, i, i+1)
			break
		}
	}
	r.add(match{kind: q.Kind, length: length})
	r.lineStart = r.pos
}

// layOut inserts the zero-width tokens that come before a token.
func (r *oracleRun) layOut(kind, text string) {
	switch {
	case len(r.stack) == 0 && slices.Contains(r.dialect.Lines.Breaks, kind) && strings.Contains(text, "\n"):
		r.endLine()
		r.lineStart = r.pos + strings.LastIndex(text, "\n") + 1
	case !r.hasToken && !r.isTrivia(kind):
		if r.hasToken = true; len(r.stack) == 0 && r.dialect.Lines.Indent != "" {
			r.indent(indentation(r.text[r.lineStart:r.pos]))
		}
	}
}

func (r *oracleRun) endLine() {
	if lines := r.dialect.Lines; r.hasToken && lines.End != "" && (len(lines.After) == 0 || names(lines.After, r.previous)) {
		if r.insert(lines.End); !r.isTrivia(lines.End) {
			r.previous = Token{Kind: lines.End}
		}
	}
	r.hasToken = false
}

func indentation(line string) (width int) {
	blanks := line[:len(line)-len(strings.TrimLeft(line, " \t\f"))]
	for _, c := range blanks[strings.LastIndex(blanks, "\f")+1:] {
		for width++; c == '\t' && width%8 != 0; {
			width++
		}
	}
	return width
}

func (r *oracleRun) indent(width int) {
	top := func() int { return slices.Max(append([]int{0}, r.indents...)) }
	if width > top() && len(r.indents) < format.MaxIndents {
		r.indents = append(r.indents, width)
		r.insert(r.dialect.Lines.Indent)
	}
	for width < top() {
		r.indents = r.indents[:len(r.indents)-1]
		r.insert(r.dialect.Lines.Dedent)
	}
	if width != top() {
		r.insert(errorKind)
	}
}

func (r *oracleRun) finish() {
	if len(r.stack)+len(r.queue) > 0 {
		r.insert(errorKind)
	}
	if r.dialect.Lines != nil {
		r.endLine()
		r.indent(0)
	}
}
