package trie

import "unicode/utf8"

// MaxEdits is the most edits for which a row of states fits a byte.
const MaxEdits = 3

// band is how many diagonals of the edit matrix are within MaxEdits of the main one.
const band = 2*MaxEdits + 1

// char is the UTF-8 of one character, first byte lowest, so that the trie's bytes
// need no decoding.
type char uint32

// noChar stands for an invalid byte of the word, and for the places before and
// after the word. As it starts with ASCII and goes on, no bytes of a key are read
// as it, even in a crafted pack.
const noChar char = 0xffffff00

// states is a set of the automaton's states, after depth characters of a key.
// Byte e is the row of states with at most e edits. Its bit j is set if they
// turn the word's first depth+j-MaxEdits characters into the key so far.
type states uint32

const (
	rowBits = 8
	// eachRow copies a byte into every row, by multiplication.
	eachRow states = 0x01010101
)

// state is where the automaton is on a key.
type state struct {
	active states
	// swapped has the states that have read the second of two neighbours first,
	// and become active if the other comes next.
	swapped states
	depth   int32 // in characters
}

// automaton accepts the texts within some edits of a word, under optimal string
// alignment: an edit inserts, deletes or changes a character or swaps two
// neighbours, and no character is edited twice.
type automaton struct {
	// padded is the word with noChar on both sides, so that every window is whole.
	padded []char
	// offsets has where each character of the word starts, and where the last ends.
	offsets []uint32
	length  int
	// rows has the bits of the rows in use, and spare those of all but the last.
	rows, spare states
	edits       int
}

func (a *automaton) setWord(word []byte) {
	a.padded = append(a.padded[:0], noChar, noChar, noChar)
	a.offsets = append(a.offsets[:0], 0)
	for len(word) > 0 {
		r, size := utf8.DecodeRune(word)
		var c char
		for i, b := range word[:size] {
			c |= char(b) << (8 * i)
		}
		if r == utf8.RuneError && size == 1 {
			c = noChar
		}
		a.offsets = append(a.offsets, a.offsets[len(a.offsets)-1]+uint32(size))
		a.padded, word = append(a.padded, c), word[size:]
	}
	a.length = len(a.padded) - MaxEdits
	for range band + 1 {
		a.padded = append(a.padded, noChar)
	}
}

// start allows so many edits, and returns the state before a key's first character.
func (a *automaton) start(edits int) state {
	a.edits = edits
	a.spare = 1<<(rowBits*edits) - 1
	a.rows = a.spare<<rowBits | 0xff
	return state{active: withDeletions(eachRow<<MaxEdits) & a.rows}
}

// window returns the character of the word that each diagonal expects next. s
// must be alive. The padding is then enough: each character past the word's end
// costs an edit, so no state lives at a depth beyond length+MaxEdits.
func (a *automaton) window(s state) *[band]char { return (*[band]char)(a.padded[s.depth:]) }

// compare returns the diagonals that expect c, as bits.
func (a *automaton) compare(s state, c char) states {
	w := a.window(s)
	return bit[states](w[0] == c) | bit[states](w[1] == c)<<1 | bit[states](w[2] == c)<<2 | bit[states](w[3] == c)<<3 |
		bit[states](w[4] == c)<<4 | bit[states](w[5] == c)<<5 | bit[states](w[6] == c)<<6
}

// heeded returns the diagonals whose bits from compare can change a step from s.
// A row holds the states of the rows before it, so the last one speaks for all.
func (a *automaton) heeded(s state) uint8 {
	return a.lastRow(state{active: s.active | s.swapped>>1 | s.active<<(rowBits+1)}) & (1<<band - 1)
}

// step returns the state after a key's next character, given what compare says of it.
func (a *automaton) step(s state, equal states) state {
	equal *= eachRow
	edited := s.active << rowBits & a.rows
	matched, changed, inserted, swapped := s.active&equal, edited, edited>>1, s.swapped&(equal<<1)
	return state{
		active:  withDeletions(matched|changed|inserted|swapped) & a.rows,
		swapped: edited & (equal >> 1),
		depth:   s.depth + 1,
	}
}

// withDeletions adds the states that pass over characters of the word: each
// takes one more edit, and moves up one diagonal.
func withDeletions(s states) states {
	s |= s << (rowBits + 1)
	return s | s<<(2*(rowBits+1))
}

func bit[T ~uint32](set bool) T {
	if set {
		return 1
	}
	return 0
}

// alive reports whether any key can go on from s. A pending swap needs no test:
// the character that began it also counted as a change.
func (s state) alive() bool { return s.active != 0 }

// canEdit reports whether s has an edit to spare, or is in the middle of a swap.
// If not, a key can only go on with the rest of the word.
func (a *automaton) canEdit(s state) bool { return s.active&a.spare|s.swapped != 0 }

// lastRow returns the diagonals that are within a.edits, as bits.
func (a *automaton) lastRow(s state) uint8 { return uint8(s.active >> (rowBits * a.edits & 31)) }

// takesAllEdits reports whether a key that ends at s is exactly a.edits from the word.
func (a *automaton) takesAllEdits(s state) bool {
	diagonal := uint(a.length - int(s.depth) + MaxEdits)
	if diagonal >= band {
		return false
	}
	ends := s.active & (eachRow << diagonal)
	return ends != 0 && ends&a.spare == 0
}
