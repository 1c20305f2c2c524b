package exact

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/lexer/runs"
	"github.com/triepack/triepack/internal/section/lexer"
)

// longest returns the end of a DFA's longest match at pos, or pos if there is none.
func (l *Lexer) longest(state lexer.State, pos int) int {
	if l.memo.covers(pos) {
		return l.longestRemembered(state, pos)
	}
	rules, text := l.rules, l.text
	ascii := (*[utf8.RuneSelf]uint16)(rules.ASCIIClasses)
	end := pos
	for pos < len(text) {
		// This is classAt, which is too large to be inlined.
		class, size := int(ascii[text[pos]%utf8.RuneSelf]), 1
		if text[pos] >= utf8.RuneSelf {
			class, size = l.classAt(pos)
		}
		next := rules.Next(state, class)
		if next == lexer.Dead {
			break
		}
		pos += size
		if next == state {
			pos += runs.Length(l.pack.Kernel, &rules.Derived.Loops[state], text[pos:])
		}
		if state = next; rules.Accepts(state) {
			end = pos
		}
	}
	if l.stopped(end, pos) {
		l.starve(state)
	}
	return end
}

// stopped notes that a DFA read up to pos, and that its longest match ends at end.
// It reports whether pos is the end of the text.
func (l *Lexer) stopped(end, pos int) bool {
	l.looked = max(l.looked, pos)
	l.memo.wasted(end, pos)
	return pos == len(l.text)
}

// starve notes that a DFA is in a state at the end of the text, if more text could move it on.
func (l *Lexer) starve(state lexer.State) {
	if !l.Starved && l.rules.GoesOn(state) {
		l.Starved, l.waiting.pattern = true, patternScan{state, len(l.text)}
	}
}

// longestRemembered is longest for text that an earlier attempt read in vain.
// It stops as soon as it falls in step with such an attempt.
func (l *Lexer) longestRemembered(state lexer.State, start int) int {
	trail := l.memo.startTrail(start)
	end, pos := start, start
	for pos < len(l.text) {
		if known, ok := trail.visit(int(state), pos); ok {
			end = max(end, known)
			break
		}
		class, size := l.classAt(pos)
		if state = l.rules.Next(state, class); state == lexer.Dead {
			break
		}
		if pos += size; l.rules.Accepts(state) {
			end = pos
		}
	}
	trail.finish(end)
	if l.stopped(end, pos) {
		l.starve(state)
	}
	return end
}

// classAt returns the class and length of the character at pos.
func (l *Lexer) classAt(pos int) (class, size int) {
	r, size := utf8.DecodeRune(l.text[pos:])
	return l.rules.Class(r), size
}
