package anatomy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/internal/section/hash"
)

// describeHash says which strategy holds which keys.
func describeHash(h *hash.Hash) []Fact {
	var facts []Fact
	for _, t := range inlineTables(h) {
		facts = append(facts, Fact{t.lengths, "inline table: " + t.occupancy(0).withPilots(len(t.Pilots))})
	}
	eachRoot(h, func(name string, plan *hash.Plan) {
		budget := maxDescribedSplits
		facts = append(facts, Fact{name, describeTree(h, plan, &budget)})
	})
	if t := &h.Other; t.Present() {
		name := "other lengths"
		if h.OnlyPilots() {
			name = "all lengths"
		}
		facts = append(facts, Fact{name, "pilot table: " + otherOccupancy(h, 0).withPilots(len(t.Pilots))})
	}
	return facts
}

type namedInlineTable struct {
	*hash.InlineTable
	lengths string
}

func inlineTables(h *hash.Hash) []namedInlineTable {
	all := []namedInlineTable{
		{&h.Short, fmt.Sprintf("lengths 1-%d", hash.MaxShortKey)},
		{&h.Medium, fmt.Sprintf("lengths %d-%d", hash.MaxShortKey+1, hash.MaxMediumKey)},
	}
	return slices.DeleteFunc(all, func(t namedInlineTable) bool { return !t.Present() })
}

// eachRoot visits the plan of each group and then of each choice.
func eachRoot(h *hash.Hash, visit func(name string, plan *hash.Plan)) {
	for length := range h.Groups {
		if plan := h.PlanAt(h.Groups, length); plan != nil {
			visit(fmt.Sprintf("length %d", length), plan)
		}
	}
	for first := range h.Choices {
		if plan := h.PlanAt(h.Choices, first); plan != nil {
			visit(fmt.Sprintf("choice at %q", []byte{byte(first)}), plan)
		}
	}
}

// maxDescribedSplits keeps a group's description to one line of sane length.
const maxDescribedSplits = 8

func describeTree(h *hash.Hash, plan *hash.Plan, budget *int) string {
	text := describePlan(h, plan)
	if plan.Kind != hash.Split {
		return text
	}
	if *budget--; *budget < 0 {
		return text + " ..."
	}
	no := describeTree(h, &h.Plans[plan.First], budget)
	return fmt.Sprintf("%s {no: %s} {yes: %s}", text, no, describeTree(h, &h.Plans[plan.First+1], budget))
}

func describePlan(h *hash.Hash, plan *hash.Plan) string {
	switch {
	case plan.Kind == hash.Split:
		return fmt.Sprintf("split on byte %d >= %#02x", plan.Window.Offset, plan.Pivot)
	case plan.Count == 1:
		return "one key"
	case plan.Kind == hash.Scan:
		return fmt.Sprintf("scan of %d keys, longest first", plan.Count)
	}
	window, mapping := describeWindow(plan.Window), "direct"
	if plan.Second.Width > 0 {
		window += " xor " + describeWindow(plan.Second)
	}
	if plan.TableRef != 0 {
		mapping = "through a table"
	}
	parts := []string{describeFamily(plan) + " of " + window, mapping, planOccupancy(h, plan, 0).summary()}
	if plan.Suffix > 0 {
		parts = append(parts, fmt.Sprintf("shared suffix of %d bytes", plan.Suffix))
	}
	if plan.SkipsWindow() {
		parts = append(parts, "window not compared again")
	}
	return strings.Join(parts, ", ")
}

func describeFamily(p *hash.Plan) string {
	switch p.Kind {
	case hash.Identity:
		return "identity"
	case hash.Modulo:
		return fmt.Sprintf("modulo %d", p.Slots)
	case hash.ShiftModulo:
		return fmt.Sprintf("shift %d and modulo %d", p.Shift, p.Slots)
	default:
		return "multiply"
	}
}

func describeWindow(w hash.Window) string {
	if w.Width == 1 {
		return fmt.Sprintf("byte %d", w.Offset)
	}
	return fmt.Sprintf("bytes %d-%d", w.Offset, w.End()-1)
}
