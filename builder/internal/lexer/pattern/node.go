// Package pattern parses a dialect's patterns, which are Go regular expressions
// that may refer to named fragments, into trees that a DFA can honour.
package pattern

import (
	"math"
	"slices"
)

// Op says what a Node matches.
type Op uint8

// The operations of a pattern.
const (
	OpChar   Op = iota // one character of Set
	OpConcat           // each of Subs in turn; with none, the empty text
	OpChoice           // any one of Subs
	OpRepeat           // Subs[0], from Min to Max times
)

// Unbounded is the Max of a repeat that has no upper limit.
const Unbounded = -1

// Node is an immutable pattern. All uses of a fragment share one Node.
type Node struct {
	Op       Op
	Set      Set
	Subs     []*Node
	Min, Max int

	size int // nodes with fragments and repeats written out
}

// sizeCeiling keeps sizes from overflowing. It is far above any limit.
const sizeCeiling = math.MaxInt32

// Char matches one character of the set.
func Char(set Set) *Node { return &Node{Op: OpChar, Set: set, size: 1} }

// Text matches exactly the text.
func Text(text string) *Node {
	var chars []*Node
	for _, c := range text {
		chars = append(chars, Char(NewSet(Range{c, c})))
	}
	return Concat(chars...)
}

// Concat matches each of subs in turn.
func Concat(subs ...*Node) *Node { return branch(OpConcat, subs, 1) }

// Choice matches any one of subs.
func Choice(subs ...*Node) *Node { return branch(OpChoice, subs, 1) }

// Repeat matches sub from least to most times; most may be Unbounded.
func Repeat(sub *Node, least, most int) *Node {
	n := branch(OpRepeat, []*Node{sub}, max(least, most, 1))
	n.Min, n.Max = least, most
	return n
}

func branch(op Op, subs []*Node, copies int) *Node {
	var size int64
	for _, sub := range subs {
		size += int64(sub.size)
	}
	return &Node{Op: op, Subs: subs, size: int(min(1+size*int64(copies), sizeCeiling))}
}

// Width returns the number of characters in a match, if all matches have the same.
func (n *Node) Width() (width int, fixed bool) {
	if n.Op == OpChar {
		return 1, true
	}
	for i, sub := range n.Subs {
		w, ok := sub.Width()
		if !ok || n.Op == OpChoice && i > 0 && w != width {
			return 0, false
		}
		if n.Op == OpChoice {
			width = 0
		}
		width += w
	}
	if n.Op == OpRepeat {
		return width * n.Min, n.Min == n.Max || width == 0
	}
	return width, true
}

// Nullable reports whether the pattern matches the empty text.
func (n *Node) Nullable() bool {
	switch n.Op {
	case OpChar:
		return false
	case OpChoice:
		return slices.ContainsFunc(n.Subs, (*Node).Nullable)
	case OpRepeat:
		return n.Min == 0 || n.Subs[0].Nullable()
	default:
		return !slices.ContainsFunc(n.Subs, func(sub *Node) bool { return !sub.Nullable() })
	}
}
