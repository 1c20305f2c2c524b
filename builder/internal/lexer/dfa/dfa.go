// Package dfa compiles patterns to minimal deterministic automata over one shared alphabet.
//
// The steps are the textbook's: an NFA, the subset construction, and minimization. The
// alphabet is the classes of characters that no pattern tells apart. The patterns [a-z]+
// and "if" have four: i, f, the other letters, and all else.
package dfa

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/triepack/triepack/builder/internal/lexer/pattern"
)

// State is a state of one DFA.
type State uint32

// Dead is the state from which nothing can be accepted. Every DFA has it.
const Dead State = 0

// DFA is a minimal automaton. Its states are numbered breadth-first from the start,
// so two with the same language and alphabet are equal.
type DFA struct {
	Start     State // Dead if the pattern matches nothing
	Accepting []bool
	next      []State // a row of classes per state
	classes   int
}

// Len returns the number of states, Dead included.
func (d *DFA) Len() int { return len(d.Accepting) }

// Step returns the state after s and a character of the class.
func (d *DFA) Step(s State, class int) State { return d.next[int(s)*d.classes+class] }

// Equal reports whether both accept the same texts.
func (d *DFA) Equal(other *DFA) bool {
	return slices.Equal(d.Accepting, other.Accepting) && slices.Equal(d.next, other.next)
}

// MatchesText reports whether some match is not empty.
func (d *DFA) MatchesText() bool {
	return slices.ContainsFunc(d.next, func(s State) bool { return s != Dead })
}

// PrefixFree reports whether no match starts a longer one.
func (d *DFA) PrefixFree() bool {
	for i, next := range d.next {
		if next != Dead && d.Accepting[i/d.classes] {
			return false
		}
	}
	return true
}

// MaxWork bounds the steps spent on all automata of one dialect. A limit on states alone would not
// make failure quick, since one state can stand for a great many positions in a pattern.
const MaxWork = 100_000_000

// mapCost is the price in steps of one access to a map.
const mapCost = 8

// ErrTooComplex says that MaxWork is used up.
var ErrTooComplex = fmt.Errorf("building the DFA states is past the limit of %d steps", MaxWork)

type budget int

func (b *budget) spend(steps int) error {
	if *b += budget(steps); *b > MaxWork {
		return ErrTooComplex
	}
	return nil
}

// Compiler compiles a fixed group of patterns.
type Compiler struct {
	Alphabet *Alphabet

	classes   map[*pattern.Node][]int // for each OpChar node
	maxStates int
	work      budget
}

// NewCompiler returns a Compiler for the patterns, and for any others made of their nodes.
// No automaton may pass through more than maxStates states on its way to being minimal.
func NewCompiler(patterns []*pattern.Node, maxStates int) (*Compiler, error) {
	c := &Compiler{classes: map[*pattern.Node][]int{}, maxStates: maxStates}
	chars := charSets{seen: map[*pattern.Node]bool{}, index: map[string]int{}}
	for _, p := range patterns {
		chars.collect(p)
	}
	var err error
	if c.Alphabet, err = partition(chars.sets, &c.work); err != nil {
		return nil, err
	}
	for i, set := range chars.sets {
		var classes []int
		for run := range c.Alphabet.runsOf(set) {
			classes = append(classes, c.Alphabet.Classes[run])
		}
		slices.Sort(classes)
		classes = slices.Compact(classes)
		for _, node := range chars.users[i] {
			c.classes[node] = classes
		}
	}
	return c, nil
}

// Compile returns the automaton of the pattern.
func (c *Compiler) Compile(p *pattern.Node) (*DFA, error) { return c.compile(p, false) }

// CompileReversed returns the automaton that reads the pattern's matches from their last character.
func (c *Compiler) CompileReversed(p *pattern.Node) (*DFA, error) { return c.compile(p, true) }

func (c *Compiler) compile(p *pattern.Node, reversed bool) (*DFA, error) {
	if err := c.work.spend(0); err != nil {
		return nil, err
	}
	d, err := c.determinize(newNFA(p, c.classes, reversed))
	if err != nil {
		return nil, err
	}
	return minimize(d), nil
}

// charSets gathers the distinct sets of characters in patterns.
type charSets struct {
	sets  []pattern.Set
	users [][]*pattern.Node
	index map[string]int
	seen  map[*pattern.Node]bool
}

func (c *charSets) collect(n *pattern.Node) {
	if c.seen[n] {
		return
	}
	c.seen[n] = true
	for _, sub := range n.Subs {
		c.collect(sub)
	}
	if n.Op != pattern.OpChar {
		return
	}
	var key []byte
	for _, r := range n.Set {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(r.Lo)), int64(r.Hi))
	}
	i, known := c.index[string(key)]
	if !known {
		i = len(c.sets)
		c.index[string(key)] = i
		c.sets, c.users = append(c.sets, n.Set), append(c.users, nil)
	}
	c.users[i] = append(c.users[i], n)
}
