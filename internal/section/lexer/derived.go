package lexer

import (
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

// RunSet is a set of bytes in the form that vector kernels test: bit h of
// Nibbles[l] stands for the ASCII byte h<<4|l. The other bytes are all in or
// all out.
type RunSet struct {
	Nibbles [16]byte
	// High is 0xff when the bytes from 0x80 up are in the set, else 0.
	High byte
}

// Has reports whether b is in the set.
func (s *RunSet) Has(b byte) bool {
	if b >= utf8.RuneSelf {
		return s.High != 0
	}
	return s.Nibbles[b&15]>>(b>>4)&1 != 0
}

func (s *RunSet) put(b byte, in bool) {
	entry, bit := &s.High, byte(0xff)
	if b < utf8.RuneSelf {
		entry, bit = &s.Nibbles[b&15], 1<<(b>>4)
	}
	*entry &^= bit
	if in {
		*entry |= bit
	}
}

// Derived holds what is cheaper to work out at load than to store and prove.
type Derived struct {
	// Loops holds, by state, the bytes that lead back to that state.
	Loops []RunSet
	// Content holds, by rule, the bytes that mean nothing inside a delimited token.
	Content []RunSet
	// HighClasses lists the classes that hold characters beyond ASCII.
	HighClasses []uint16
	// KindNames are copies, so that they can be handed to callers.
	KindNames []string
	// Roles holds, by kind, the stored roles and Skipped. A skipped kind is Trivia too.
	Roles []Roles
	// Unmatched holds, by mode, the bytes with which no token starts. It is filled
	// in for the modes that have a kind for the rest.
	Unmatched []RunSet
	// LikeMain tells, by mode, whether it lexes just as main does.
	LikeMain []bool
	// FiniteLines is set if all that the dialect remembers is whether LineEnd is due.
	// The states of the lanes then hold that.
	FiniteLines bool
}

// Derive fills in l.Derived.
func (l *Lexer) Derive() {
	l.Derived = Derived{
		Loops:   make([]RunSet, len(l.Accepting)),
		Content: make([]RunSet, len(l.Rules)),
	}
	for kind := range l.Kinds.Len() {
		l.Derived.KindNames = append(l.Derived.KindNames, string(l.Kinds.At(kind)))
	}
	seen := make([]bool, l.ClassCount)
	for i, class := range l.RangeClasses {
		if !seen[class] && !l.onlySurrogates(i) {
			seen[class] = true
			l.Derived.HighClasses = append(l.Derived.HighClasses, class)
		}
	}
	for state := 1; state < len(l.Accepting); state++ {
		l.Derived.Loops[state] = l.leadingTo(State(state), State(state))
	}
	for i := range l.Rules {
		if l.Rules[i].Has(Delimited) {
			l.Derived.Content[i] = l.content(i)
		}
	}
	if l.Stateful.Present() {
		l.deriveState()
	}
}

// onlySurrogates reports whether a range holds no character that a text can have.
func (l *Lexer) onlySurrogates(i int) bool {
	return i+1 < len(l.RangeStarts) && utf16.IsSurrogate(rune(l.RangeStarts[i])) && utf16.IsSurrogate(rune(l.RangeStarts[i+1]-1))
}

// leadingTo returns the bytes that surely take one state to another.
func (l *Lexer) leadingTo(from, to State) (set RunSet) {
	row := l.row(from)
	if !slices.Contains(row, to) {
		return set // Most states have no loop.
	}
	for b, class := range l.ASCIIClasses {
		if row[class] == to {
			set.put(byte(b), true)
		}
	}
	for _, class := range l.Derived.HighClasses {
		if row[class] != to {
			return set
		}
	}
	set.put(utf8.RuneSelf, true)
	return set
}

func (l *Lexer) content(index int) RunSet {
	rule := &l.Rules[index]
	closer := l.Closers.At(index)
	if len(closer) == 0 {
		return RunSet{} // The closer starts with the opener's group, so with any byte.
	}
	opener := Dead
	if rule.Has(Nested) {
		opener = rule.Start
	}
	set := l.leadingTo(opener, Dead)
	set.put(closer[0], false)
	if escape := l.Escapes.At(index); len(escape) > 0 {
		set.put(escape[0], false)
	}
	if !rule.Has(Multiline) {
		set.put('\n', false)
	}
	return set
}
