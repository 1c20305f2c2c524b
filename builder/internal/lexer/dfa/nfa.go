package dfa

import (
	"slices"

	"github.com/triepack/triepack/builder/internal/lexer/pattern"
)

// position is a state of a Thompson automaton. It reads a character of one of its classes and
// moves to next, or moves to any of its forks for free.
type position struct {
	classes []int
	next    int
	forks   []int
}

// final is the accepting position.
const final = 0

type nfa struct {
	positions []position
	start     int
	classes   map[*pattern.Node][]int
	reversed  bool
}

func newNFA(p *pattern.Node, classes map[*pattern.Node][]int, reversed bool) *nfa {
	n := &nfa{positions: []position{final: {}}, classes: classes, reversed: reversed}
	n.start = n.build(p, final)
	return n
}

func (n *nfa) add(p position) int {
	n.positions = append(n.positions, p)
	return len(n.positions) - 1
}

// build adds the positions that match p and go on to next, and returns the first.
func (n *nfa) build(p *pattern.Node, next int) int {
	switch p.Op {
	case pattern.OpChar:
		return n.add(position{classes: n.classes[p], next: next})
	case pattern.OpConcat:
		lastFirst := slices.Backward(p.Subs)
		if n.reversed {
			lastFirst = slices.All(p.Subs)
		}
		for _, sub := range lastFirst {
			next = n.build(sub, next)
		}
		return n.add(position{forks: []int{next}}) // so that even an empty node is paid for
	case pattern.OpChoice:
		forks := make([]int, len(p.Subs))
		for i, sub := range p.Subs {
			forks[i] = n.build(sub, next)
		}
		return n.add(position{forks: forks})
	default:
		return n.repeat(p, next)
	}
}

func (n *nfa) repeat(p *pattern.Node, exit int) int {
	sub, required, next := p.Subs[0], p.Min, exit
	if p.Max == pattern.Unbounded {
		loop := n.add(position{})
		body := n.build(sub, loop)
		n.positions[loop].forks = []int{body, exit}
		if required == 0 {
			return loop
		}
		next, required = body, required-1
	}
	for range p.Max - p.Min {
		next = n.add(position{forks: []int{n.build(sub, next), exit}})
	}
	for range required {
		next = n.build(sub, next)
	}
	return next
}
