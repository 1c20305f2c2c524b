package lexer

import (
	"encoding/binary"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/keys"
)

// The symbols of the lanes. Those below High are the ASCII bytes.
const (
	// High stands for a character of any class beyond ASCII, or for any one of its bytes.
	High = utf8.RuneSelf + iota
	// Continuation stands for each byte of a character after its first.
	Continuation
	// FirstWideClass and the symbols after it stand for Lanes.WideClasses.
	FirstWideClass
)

// planeSize is the number of characters whose symbols are in a table.
const planeSize = 1 << 16

// Extension is the lanes with their shortcuts and wide columns. Kernels need those
// in one table with the rest, so it is a copy, made when a text first needs it.
type Extension struct {
	// Bytes takes a text as it is, and Symbols one in which each character beyond
	// ASCII has been replaced by its symbol and continuations.
	Bytes, Symbols Table
	// Pairs holds the symbol of each character of two bytes, by those as a
	// little-endian number, and else 0. It is nil if there are no wide columns.
	Pairs *[1 << 16]byte
	// Runs holds the part of Pairs that a vector kernel can look up.
	Runs PairRuns

	plane   *[planeSize]byte
	ofClass []byte
	// inLiterals holds the characters beyond ASCII that a literal can match.
	inLiterals map[rune]bool
}

// PairRuns holds, for each lead byte from 0xC0 on, one run of second bytes whose characters
// share a symbol. An alphabet's letters stand together, so most lie in such a run.
type PairRuns struct{ Firsts, Lengths, Symbols [32]byte }

type lazyExtension struct {
	once sync.Once
	Extension
}

// HasWideColumns reports whether the lanes can tell characters beyond ASCII apart.
func (l *Lanes) HasWideColumns() bool { return len(l.WideTransitions) > 0 }

// Extension returns the extension of derived lanes, given the rest of their pack.
func (l *Lanes) Extension(lexer *Lexer, v *keys.Vocabulary) *Extension {
	e := l.extension
	e.once.Do(func() {
		all := slices.Concat(l.Transitions, l.WideTransitions)
		for _, shortcut := range l.Shortcuts {
			all[shortcut.Index] = uint16(shortcut.State)
		}
		e.Bytes, e.Symbols = newTable(all[:len(l.Transitions)], l.Stride()), newTable(all, l.Stride())
		if l.HasWideColumns() {
			e.sortCharacters(lexer, l.WideClasses, v)
		}
	})
	return &e.Extension
}

func (e *Extension) sortCharacters(lexer *Lexer, classes []uint16, v *keys.Vocabulary) {
	e.ofClass = slices.Repeat([]byte{High}, int(lexer.ClassCount))
	for i, class := range classes {
		e.ofClass[class] = byte(FirstWideClass + i)
	}
	e.plane, e.inLiterals = new([planeSize]byte), WideInLiterals(v)
	for i, end := len(lexer.RangeStarts)-1, uint32(planeSize); i >= 0; i-- {
		start := min(lexer.RangeStarts[i], end)
		for r := start; r < end; r++ {
			e.plane[r] = e.ofClass[lexer.RangeClasses[i]]
		}
		end = start
	}
	for r := range e.inLiterals {
		if uint32(r) < planeSize {
			e.plane[r] = High
		}
	}
	e.Pairs = new([1 << 16]byte)
	var pair [utf8.UTFMax]byte
	for r := rune(utf8.RuneSelf); utf8.EncodeRune(pair[:], r) == 2; r++ {
		e.Pairs[binary.LittleEndian.Uint16(pair[:])] = e.plane[r]
	}
	e.findRuns()
}

// findRuns takes each lead's longest run. It passes over the symbol of invalid bytes,
// which is that of the unassigned characters too.
func (e *Extension) findRuns() {
	const perLead, firstSecond = 64, 0x80
	for lead := utf8.RuneSelf / perLead; lead < len(e.Runs.Firsts); lead++ {
		symbols, start := e.plane[lead*perLead:][:perLead], 0
		for i, symbol := range symbols {
			if symbol != symbols[start] {
				start = i
			}
			if length := byte(i + 1 - start); length > e.Runs.Lengths[lead] && symbol != e.plane[utf8.RuneError] {
				e.Runs.Firsts[lead], e.Runs.Lengths[lead], e.Runs.Symbols[lead] = byte(firstSecond+start), length, symbol
			}
		}
	}
}

// Symbol returns the symbol of a character beyond ASCII.
func (e *Extension) Symbol(lexer *Lexer, r rune) byte {
	switch {
	case r < planeSize:
		return e.plane[r]
	case e.inLiterals[r]:
		return High
	}
	return e.ofClass[lexer.Class(r)]
}

// WideInLiterals returns the characters beyond ASCII that stand in a spelling of a key.
func WideInLiterals(v *keys.Vocabulary) map[rune]bool {
	var ascii [utf8.RuneSelf]bool
	wide := map[rune]bool{}
	for id := range v.Keys.Len() {
		for _, r := range string(v.Keys.Folded.At(id)) {
			if r < utf8.RuneSelf {
				ascii[r] = true
			} else {
				wide[r] = true
			}
		}
	}
	for from, to := range v.Fold.Changes {
		if from >= utf8.RuneSelf && (wide[to] || uint32(to) < utf8.RuneSelf && ascii[to]) {
			wide[from] = true
		}
	}
	return wide
}
