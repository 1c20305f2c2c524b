package report

import (
	"fmt"
	"slices"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section/lexer"
)

const (
	gridSide = 16
	// mostAlternatives keeps 256 cells small for a dialect of a thousand rules.
	mostAlternatives = 12
)

// cell is the dispatch table's entry for one byte.
type cell struct {
	Byte  byte
	Label string
	Name  string
	// Class says what is tried: "nothing", "literals", "rules" or "both".
	Class    string
	Literals string
	Rules    []rule
	More     int
	Count    int
	Selected bool
}

type rule struct {
	Number                     int
	Kind, Source, State, First string
}

func describeRule(l *lexer.Lexer, index int) rule {
	return rule{
		Number: index + 1,
		Kind:   clip([]byte(anatomy.KindName(l, int(l.Rules[index].Kind))), 40),
		Source: clip([]byte(anatomy.RulePattern(l, index)), 120),
		State:  clip([]byte(anatomy.RuleState(l, index)), 160),
	}
}

func listRules(l *lexer.Lexer) []rule {
	rules := make([]rule, len(l.Rules))
	for i := range rules {
		rules[i] = describeRule(l, i)
		rules[i].First = anatomy.FirstSet(l, i)
	}
	return rules
}

// dispatchGrid selects the busiest byte, so that the page opens with an example.
func dispatchGrid(l *lexer.Lexer) [][]cell {
	cells := make([]cell, gridSide*gridSide)
	busiest := &cells[0]
	for i := range cells {
		if cells[i] = describeByte(l, byte(i)); cells[i].Count > busiest.Count {
			busiest = &cells[i]
		}
	}
	busiest.Selected = true
	return slices.Collect(slices.Chunk(cells, gridSide))
}

func describeByte(l *lexer.Lexer, b byte) cell {
	c := cell{Byte: b, Label: show.Byte(b), Name: show.Quoted([]byte{b}), Class: "nothing"}
	switch {
	case b == ' ':
		c.Label = "␣"
	case b == '\\':
		c.Label = `\`
	case len(c.Label) > len(`\n`):
		c.Label = fmt.Sprintf("%02x", b)
	}
	rules := l.RulesAt(b)
	c.Count, c.More = len(rules), max(len(rules)-mostAlternatives, 0)
	for _, index := range rules[:len(rules)-c.More] {
		c.Class, c.Rules = "rules", append(c.Rules, describeRule(l, int(index)))
	}
	if how := l.Dispatch[b].Literals; how != lexer.NoLiterals {
		c.Class, c.Literals, c.Count = "literals", anatomy.LiteralsName(how), c.Count+1
		if len(rules) > 0 {
			c.Class = "both"
		}
	}
	return c
}
