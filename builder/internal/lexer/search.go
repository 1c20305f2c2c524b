package lexer

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/lexer/dfa"
)

// searchSteps bounds the search for winning texts, over all rules of a dialect.
const searchSteps = 5_000_000

// search runs one rule, its rivals and the literals in step over all texts.
type search struct {
	*Compiled
	literals []string        // folded, sorted
	variants map[rune][]rune // folded character -> the others that fold to it
	steps    int
}

// productState is a state of the product of the DFAs and the literals.
type productState struct {
	self    dfa.State
	rivals  []rivalState // those still alive
	literal string       // the folded text, while it starts a literal
	inTrie  bool
}

type rivalState struct {
	*candidate
	index int
	state dfa.State
}

func newSearch(c *Compiled) *search {
	s := &search{Compiled: c, variants: map[rune][]rune{}}
	for from, to := range c.fold.Changes {
		s.variants[to] = append(s.variants[to], from)
	}
	for _, literals := range c.spec.Literals {
		for _, spelling := range literals.Spellings {
			s.literals = append(s.literals, string(c.fold.Append(nil, []byte(spelling.Value))))
		}
	}
	slices.Sort(s.literals)
	return s
}

// losesTo names the rivals that between them take every match of self, or returns nil if self may win.
func (s *search) losesTo(self candidate, rivals []candidate, withLiterals bool) []string {
	start := productState{self: self.dfa.Start, inTrie: withLiterals}
	for i := range rivals {
		start.rivals = append(start.rivals, rivalState{&rivals[i], i, rivals[i].dfa.Start})
	}
	winners, seen := map[string]bool{}, map[string]bool{}
	for queue := []productState{start}; len(queue) > 0; queue = queue[1:] {
		for class := range s.alphabet.Size {
			for _, next := range s.advance(self, queue[0], class) {
				key := next.key()
				if seen[key] {
					continue
				}
				if self.dfa.Accepting[next.self] && s.mayWin(self, next, winners) {
					return nil
				}
				seen[key], queue = true, append(queue, next)
			}
			if s.steps > searchSteps {
				return nil
			}
		}
	}
	return slices.Sorted(maps.Keys(winners))
}

func (r productState) key() string {
	key := binary.AppendUvarint(nil, uint64(r.self))
	key = binary.AppendUvarint(key, uint64(len(r.rivals)))
	for _, rival := range r.rivals {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(rival.index)), uint64(rival.state))
	}
	return string(key) + r.literal
}

// advance returns the states after one character of a class. There are several when each of its
// characters continues some literal. If one continues none, self can do no better than that one.
func (s *search) advance(self candidate, from productState, class int) []productState {
	s.steps++
	to := productState{self: self.dfa.Step(from.self, class)}
	if to.self == dfa.Dead {
		return nil
	}
	s.steps += len(from.rivals)
	for _, rival := range from.rivals {
		if rival.state = rival.dfa.Step(rival.state, class); rival.state != dfa.Dead {
			to.rivals = append(to.rivals, rival)
		}
	}
	if !from.inTrie {
		return []productState{to}
	}
	var states []productState
	for char := range s.members[class].All {
		s.steps += len(from.literal) + len(to.rivals) + 1
		text := from.literal + string(s.fold.Rune(char))
		i, _ := slices.BinarySearch(s.literals, text)
		// To a pattern U+FFFD is also any invalid byte, which no literal has.
		if char == utf8.RuneError || i == len(s.literals) || !strings.HasPrefix(s.literals[i], text) {
			return []productState{to}
		}
		states = append(states, productState{self: to.self, rivals: to.rivals, literal: text, inTrie: true})
	}
	return states
}

// mayWin reports whether self may take the text that it has just matched. It adds to winners
// those that match the text too.
func (s *search) mayWin(self candidate, at productState, winners map[string]bool) bool {
	var tied []rivalState
	for _, rival := range at.rivals {
		if rival.dfa.Accepting[rival.state] {
			tied = append(tied, rival)
			winners[rival.rule.name+onLine(rival.rule.Line)] = true
		}
	}
	_, isLiteral := slices.BinarySearch(s.literals, at.literal)
	if isLiteral {
		winners["a literal"] = true
	} else if tied == nil {
		return true
	}
	// Only the next character can still rule the others out.
	for class := range s.alphabet.Size {
		s.steps += 1 + len(tied)
		endsHere := !self.dfa.Accepting[self.dfa.Step(at.self, class)] && !inClass(self.notBefore, class)
		stands := func(r rivalState) bool { return r.standsBefore(self, class) }
		if endsHere && !slices.ContainsFunc(tied, stands) && (!isLiteral || s.mayJoinWord(at.literal, class)) {
			return true
		}
	}
	return false
}

// standsBefore reports whether a rival's match is sure to count, before a character of the class,
// whenever that of self does.
func (r rivalState) standsBefore(self candidate, class int) bool {
	if r.notBefore == nil {
		return true
	}
	if self.notBefore != nil && r.notBefore.Equal(self.notBefore) && r.dfa.Equal(self.dfa) {
		return true
	}
	return !inClass(r.notBefore, class) && r.dfa.Step(r.state, class) == dfa.Dead
}

// mayJoinWord reports whether `word` may keep a literal from matching before a character of the class.
func (s *search) mayJoinWord(literal string, class int) bool {
	if s.word == nil || !inClass(s.word.dfa, class) {
		return false
	}
	last, _ := utf8.DecodeLastRuneInString(literal)
	isWord := func(c rune) bool { return inClass(s.word.dfa, s.alphabet.ClassOf(c)) }
	return isWord(last) || slices.ContainsFunc(s.variants[last], isWord)
}

func inClass(oneStep *dfa.DFA, class int) bool {
	return oneStep != nil && oneStep.Step(oneStep.Start, class) != dfa.Dead
}
