package anatomy

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/triepack/triepack/internal/section/hash"
)

// Occupancy says how full one hash table is.
type Occupancy struct {
	Name        string
	Keys, Slots int
	// Fill has the share of slots in use, for equal runs of slots.
	Fill []float64
}

// Occupancies lists the hash tables, largest first, each cut into at most cells runs.
func Occupancies(h *hash.Hash, cells int) []Occupancy {
	var all []Occupancy
	for _, t := range inlineTables(h) {
		all = append(all, t.occupancy(cells))
	}
	if h.Other.Present() {
		all = append(all, otherOccupancy(h, cells))
	}
	names := make(map[*hash.Plan]string)
	eachRoot(h, func(name string, plan *hash.Plan) { names[plan] = name })
	for i := range h.Plans {
		plan := &h.Plans[i]
		if plan.Kind == hash.Split {
			names[&h.Plans[plan.First]], names[&h.Plans[plan.First+1]] = names[plan], names[plan]
		} else if plan.Kind != hash.Scan && plan.Slots > 1 {
			table := planOccupancy(h, plan, cells)
			table.Name = names[plan]
			all = append(all, table)
		}
	}
	slices.SortStableFunc(all, func(a, b Occupancy) int { return cmp.Compare(b.Slots, a.Slots) })
	return all
}

func (t namedInlineTable) occupancy(cells int) Occupancy {
	return measure("inline table, "+t.lengths, len(t.Blocks), cells, func(slot int) bool { return t.Blocks[slot].Len() > 0 })
}

func otherOccupancy(h *hash.Hash, cells int) Occupancy {
	slots := h.Other.Slots
	return measure("pilot table", len(slots), cells, func(slot int) bool { return slots[slot] != hash.EmptySlot })
}

// planOccupancy takes a slot that repeats the key of the slot before it for spare.
func planOccupancy(h *hash.Hash, plan *hash.Plan, cells int) Occupancy {
	return measure("", int(plan.Slots), cells, func(slot int) bool {
		return slot == 0 || h.EntryAt(plan, uint32(slot)) != h.EntryAt(plan, uint32(slot-1))
	})
}

func measure(name string, slots, cells int, used func(slot int) bool) Occupancy {
	o := Occupancy{Name: name, Slots: slots, Fill: make([]float64, max(min(cells, slots), 1))}
	start := 0
	for cell := range o.Fill {
		end, before := int(int64(cell+1)*int64(slots)/int64(len(o.Fill))), o.Keys
		for slot := start; slot < end; slot++ {
			if used(slot) {
				o.Keys++
			}
		}
		o.Fill[cell], start = float64(o.Keys-before)/float64(end-start), end
	}
	return o
}

func (o Occupancy) summary() string { return fmt.Sprintf("%d of %d slots used", o.Keys, o.Slots) }

func (o Occupancy) withPilots(pilots int) string {
	return fmt.Sprintf("%s, %d pilots", o.summary(), pilots)
}
