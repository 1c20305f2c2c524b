package dfa

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// subsets is the subset construction: each state of the DFA is a set of positions of the NFA.
type subsets struct {
	*Compiler
	nfa     *nfa
	dfa     *DFA
	members [][]int
	states  map[string]State
	visited []int // the round in which each position was last reached
	round   int
}

func (c *Compiler) determinize(n *nfa) (*DFA, error) {
	if err := c.work.spend(mapCost * len(n.positions)); err != nil {
		return nil, err
	}
	s := &subsets{
		Compiler: c, nfa: n, dfa: &DFA{classes: c.Alphabet.Size, Accepting: []bool{Dead: false}},
		members: [][]int{Dead: nil}, states: map[string]State{"": Dead}, visited: make([]int, len(n.positions)),
	}
	var err error
	s.dfa.Start, err = s.stateOf([]int{n.start})
	targets := make([][]int, c.Alphabet.Size)
	for i := 0; err == nil && i < len(s.members); i++ {
		err = s.addRow(s.members[i], targets)
	}
	return s.dfa, err
}

// addRow appends the transitions of the state that has the members. targets is scratch space.
func (s *subsets) addRow(members []int, targets [][]int) error {
	for _, member := range members {
		p := s.nfa.positions[member]
		if err := s.work.spend(len(p.classes)); err != nil {
			return err
		}
		for _, class := range p.classes {
			targets[class] = append(targets[class], p.next)
		}
	}
	var previous []int
	state := Dead
	for class, target := range targets {
		if !slices.Equal(target, previous) { // neighbouring classes mostly lead the same way
			var err error
			if state, err = s.stateOf(target); err != nil {
				return err
			}
		}
		s.dfa.next = append(s.dfa.next, state)
		previous, targets[class] = target, target[:0]
	}
	return s.work.spend(mapCost * len(targets)) // pays for minimizing the row too
}

// stateOf returns the state for the positions and all that they reach for free.
func (s *subsets) stateOf(positions []int) (State, error) {
	members, steps := s.closure(positions)
	if err := s.work.spend(mapCost * steps); err != nil {
		return Dead, err
	}
	key := make([]byte, 0, 2*len(members))
	for _, member := range members {
		key = binary.AppendVarint(key, int64(member))
	}
	state, known := s.states[string(key)]
	if known {
		return state, nil
	}
	if len(s.members) >= s.maxStates {
		return Dead, StateLimitError(s.maxStates)
	}
	state = State(len(s.members))
	s.states[string(key)] = state
	s.members = append(s.members, members)
	s.dfa.Accepting = append(s.dfa.Accepting, members[0] == final)
	return state, nil
}

// closure follows the forks from positions. It returns, sorted, those that read or accept.
func (s *subsets) closure(positions []int) (members []int, steps int) {
	s.round++
	for stack := slices.Clone(positions); len(stack) > 0; steps++ {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if s.visited[top] == s.round {
			continue
		}
		s.visited[top] = s.round
		p := s.nfa.positions[top]
		stack = append(stack, p.forks...)
		if top == final || len(p.classes) > 0 {
			members = append(members, top)
		}
	}
	slices.Sort(members)
	return members, steps
}

// StateLimitError says that more than this many states are needed.
type StateLimitError int

func (e StateLimitError) Error() string {
	return fmt.Sprintf("past the limit of %d DFA states", int(e))
}
