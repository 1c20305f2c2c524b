package exact

import "github.com/triepack/triepack/internal/section/lexer"

// A stream must hand over a token as soon as it is settled, but lexing it again
// after each small read would take quadratic time. A token is unsettled while any
// one scan for it is starved, so it is enough to go on with the first such scan.
// Scans nest (a pattern within content within a run of the rest), so one of each
// sort is kept. When the innermost ends, the one around it takes over.
type waiting struct {
	pattern patternScan
	content contentScan
	body    bodyScan
	// rest is a position within a run of the rest, or 0.
	rest int
}

// patternScan is a DFA that reached the end of the text. Its state is Dead if none did.
type patternScan struct {
	state lexer.State
	pos   int
}

// contentScan is a place in a delimited token. Its depth is 0 if there is none.
type contentScan struct {
	rule, pos, depth int
	// The opener lies between these.
	start, openerEnd int
}

// bodyScan is an unfinished line of a here-document.
type bodyScan struct {
	active     bool
	line, from int
}

// StillStarved reports whether the token at which the lexer was starved is sure
// to be unsettled in text, which is the same text made longer. It reads little more
// than the new part. Once it reports false, the lexer needs Continue.
func (l *Lexer) StillStarved(text []byte) bool {
	was := l.waiting
	l.text, l.Starved, l.waiting = text, false, waiting{}
	l.memo.reset(len(text))
	if p := was.pattern; p.state != lexer.Dead {
		if l.longest(p.state, p.pos); l.Starved {
			l.waiting.content, l.waiting.rest = was.content, was.rest
			return true
		}
	}
	if c := was.content; c.depth > 0 {
		if l.resumeContent(c); l.Starved {
			l.waiting.rest = was.rest
			return true
		}
	}
	if was.rest > 0 {
		l.restEnd(was.rest)
	}
	if was.body.active {
		body, _ := l.State.DueBody()
		l.bodyEnd(body, was.body.line, was.body.from)
	}
	return l.Starved
}

func (l *Lexer) resumeContent(from contentScan) {
	if l.closer.rule != from.rule || l.closer.start != from.start {
		l.setCloser(from.rule, from.start, from.openerEnd)
	}
	c := l.startContent(from.rule, from.start, from.openerEnd)
	for c.pos, c.depth = from.pos, from.depth; c.step(len(l.text)); {
	}
}
