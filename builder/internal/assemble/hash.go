package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/hash"
)

func (w *writer) writeHash(h *hash.Hash) offset {
	indexes, entries, plans := vector(w, h.Indexes), vector(w, h.Entries), vector(w, h.Plans)
	choices, groups := vector(w, h.Choices), vector(w, h.Groups)
	other, medium, short := w.writePilotTable(&h.Other), w.writeInlineTable(&h.Medium), w.writeInlineTable(&h.Short)
	fb.HashStart(w.Builder)
	fb.HashAddIndexes(w.Builder, indexes)
	fb.HashAddEntries(w.Builder, entries)
	fb.HashAddPlans(w.Builder, plans)
	fb.HashAddChoices(w.Builder, choices)
	fb.HashAddGroups(w.Builder, groups)
	fb.HashAddOtherKeys(w.Builder, other)
	fb.HashAddMediumKeys(w.Builder, medium)
	fb.HashAddShortKeys(w.Builder, short)
	return fb.HashEnd(w.Builder)
}

func (w *writer) writeInlineTable(t *hash.InlineTable) offset {
	if !t.Present() {
		return 0
	}
	fronts, ids, blocks, pilots := vector(w, t.Fronts), vector(w, t.IDs), vector(w, t.Blocks), vector(w, t.Pilots)
	fb.InlineTableStart(w.Builder)
	fb.InlineTableAddFronts(w.Builder, fronts)
	fb.InlineTableAddIds(w.Builder, ids)
	fb.InlineTableAddBlocks(w.Builder, blocks)
	fb.InlineTableAddPilots(w.Builder, pilots)
	fb.InlineTableAddSeeds(w.Builder, fb.CreateSeeds(w.Builder, t.Seeds.Head, t.Seeds.Tail))
	return fb.InlineTableEnd(w.Builder)
}

func (w *writer) writePilotTable(t *hash.PilotTable) offset {
	if !t.Present() {
		return 0
	}
	slots, pilots := vector(w, t.Slots), vector(w, t.Pilots)
	fb.PilotTableStart(w.Builder)
	fb.PilotTableAddSlots(w.Builder, slots)
	fb.PilotTableAddPilots(w.Builder, pilots)
	fb.PilotTableAddIdBits(w.Builder, t.IDBits)
	fb.PilotTableAddSeeds(w.Builder, fb.CreateSeeds(w.Builder, t.Seeds.Head, t.Seeds.Tail))
	return fb.PilotTableEnd(w.Builder)
}
