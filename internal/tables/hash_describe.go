package tables

import (
	"fmt"
	"slices"
	"strings"
)

// Describe says which strategy holds which keys.
func (h *Hash) Describe() []Fact {
	var facts []Fact
	for _, t := range h.blockTables() {
		facts = append(facts, Fact{t.lengths, "block table: " + t.occupancy(0).withPilots(len(t.Pilots))})
	}
	h.eachRoot(func(name string, plan *Plan) {
		budget := maxDescribedSplits
		facts = append(facts, Fact{name, h.describeTree(plan, &budget)})
	})
	if t := &h.Other; t.Present() {
		name := "other lengths"
		if h.OnlyPilots() {
			name = "all lengths"
		}
		facts = append(facts, Fact{name, "pilot table: " + h.otherOccupancy(0).withPilots(len(t.Pilots))})
	}
	return facts
}

type namedBlockTable struct {
	*BlockTable
	lengths string
}

func (h *Hash) blockTables() []namedBlockTable {
	all := []namedBlockTable{
		{&h.Short, fmt.Sprintf("lengths 1-%d", MaxShortKey)},
		{&h.Medium, fmt.Sprintf("lengths %d-%d", MaxShortKey+1, MaxMediumKey)},
	}
	return slices.DeleteFunc(all, func(t namedBlockTable) bool { return !t.Present() })
}

// eachRoot visits the plan of each group and then of each choice.
func (h *Hash) eachRoot(visit func(name string, plan *Plan)) {
	for length := range h.Groups {
		if plan := h.planAt(h.Groups, length); plan != nil {
			visit(fmt.Sprintf("length %d", length), plan)
		}
	}
	for first := range h.Choices {
		if plan := h.planAt(h.Choices, first); plan != nil {
			visit(fmt.Sprintf("choice at %q", []byte{byte(first)}), plan)
		}
	}
}

// maxDescribedSplits keeps a group's description to one line of sane length.
const maxDescribedSplits = 8

func (h *Hash) describeTree(plan *Plan, budget *int) string {
	text := h.describePlan(plan)
	if plan.Kind != Split {
		return text
	}
	if *budget--; *budget < 0 {
		return text + " ..."
	}
	no := h.describeTree(&h.Plans[plan.First], budget)
	return fmt.Sprintf("%s {no: %s} {yes: %s}", text, no, h.describeTree(&h.Plans[plan.First+1], budget))
}

func (h *Hash) describePlan(plan *Plan) string {
	switch {
	case plan.Kind == Split:
		return fmt.Sprintf("split on byte %d >= %#02x", plan.Window.Offset, plan.Pivot)
	case plan.Count == 1:
		return "one key"
	case plan.Kind == Scan:
		return fmt.Sprintf("scan of %d keys, longest first", plan.Count)
	}
	window, mapping := plan.Window.describe(), "direct"
	if plan.Second.Width > 0 {
		window += " xor " + plan.Second.describe()
	}
	if plan.TableRef != 0 {
		mapping = "through a table"
	}
	parts := []string{plan.describeFamily() + " of " + window, mapping, h.planOccupancy(plan, 0).summary()}
	if plan.Suffix > 0 {
		parts = append(parts, fmt.Sprintf("shared suffix of %d bytes", plan.Suffix))
	}
	if plan.SkipsWindow() {
		parts = append(parts, "window not compared again")
	}
	return strings.Join(parts, ", ")
}

// SkipsWindow reports whether some bytes are left to the hash to prove.
func (p *Plan) SkipsWindow() bool { return p.CompareFrom > 0 || p.CompareTo < p.Length-p.Suffix }

func (p *Plan) describeFamily() string {
	switch p.Kind {
	case Identity:
		return "identity"
	case Modulo:
		return fmt.Sprintf("modulo %d", p.Slots)
	case ShiftModulo:
		return fmt.Sprintf("shift %d and modulo %d", p.Shift, p.Slots)
	default:
		return "multiply"
	}
}

func (w Window) describe() string {
	if w.Width == 1 {
		return fmt.Sprintf("byte %d", w.Offset)
	}
	return fmt.Sprintf("bytes %d-%d", w.Offset, w.End()-1)
}
