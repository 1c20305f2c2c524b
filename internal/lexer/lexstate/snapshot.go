package lexstate

import (
	"encoding/binary"
	"slices"

	"github.com/triepack/triepack/internal/section/lexer"
)

// AppendSnapshot appends bytes that are equal just when states are. Those of the
// state at the start of a text are none.
func (s *State) AppendSnapshot(to []byte) []byte {
	start := len(to)
	put := func(value int) { to = binary.AppendUvarint(to, uint64(value)) }
	put(int(s.Previous))
	put(number(s.InLine))
	put(int(s.width))
	put(number(s.measured))
	put(s.levels)
	for _, width := range s.widths[1:][:s.levels] {
		put(int(width))
	}
	put(s.depth)
	for _, mode := range s.modes[2:][:s.depth] {
		put(int(mode))
	}
	put(len(s.queue))
	for _, h := range s.queue {
		put(h.rule)
		put(h.wordLength)
		put(number(h.due))
	}
	for _, b := range s.words {
		put(int(b))
	}
	// Restore reads zeros past the end.
	for len(to) > start && to[len(to)-1] == 0 {
		to = to[:len(to)-1]
	}
	return to
}

// Restore sets a state that was just Reset to a snapshot of one of the same pack.
func (s *State) Restore(snapshot []byte) {
	get := func() int {
		value, size := binary.Uvarint(snapshot)
		snapshot = snapshot[size:]
		return int(value)
	}
	s.Previous, s.InLine, s.width, s.measured = uint8(get()), get() != 0, int32(get()), get() != 0
	s.levels = get()
	for i := range s.levels {
		s.widths[1+i] = int32(get())
	}
	s.depth = get()
	for i := range s.depth {
		s.modes[2+i] = uint8(get())
	}
	for range get() {
		s.queue = append(s.queue, heredoc{get(), get(), get() != 0})
	}
	for _, h := range s.queue {
		for range h.wordLength {
			s.words = append(s.words, byte(get()))
		}
	}
}

func number(flag bool) int {
	if flag {
		return 1
	}
	return 0
}

// Fits reports whether a snapshot of any pack's state names only what a lexer has. A
// checksum cannot vouch for that, as a crafted pack may share another's.
func Fits(snapshot []byte, l *lexer.Lexer) bool {
	if len(snapshot) == 0 {
		return true
	}
	var s State
	s.Restore(snapshot)
	rules := &l.Stateful
	return int(s.Previous) < int(rules.PreviousCount) &&
		!slices.ContainsFunc(s.Slots()[:s.depth], func(mode uint8) bool { return int(mode) >= len(rules.Modes) }) &&
		!slices.ContainsFunc(s.queue, func(h heredoc) bool { return h.rule >= len(rules.Actions) })
}
