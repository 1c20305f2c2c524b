package validate

import (
	"bytes"
	"fmt"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/trie"
)

// planChecker walks the plans in the order that the format gives them: each
// group's tree breadth first, then the choices. A plan, an entry or an index
// must be the next one that is free, so none is shared and no split can loop.
type planChecker struct {
	pack                    *section.Pack
	plans, entries, indexes int64 // how many are taken
}

func checkPlans(pack *section.Pack) error {
	h, c := &pack.Hash, planChecker{pack: pack}
	for length := range h.Groups {
		if err := c.tree("hash.groups", h.Groups, length, groupFault); err != nil {
			return err
		}
	}
	for first := range h.Choices {
		if err := c.tree("hash.choices", h.Choices, first, choiceFault); err != nil {
			return err
		}
	}
	return checkLength(pack, "hash.plans", h.Plans, int(c.plans))
}

// Each function named for a fault returns what it expected and did not find, or "".

func groupFault(plan *hash.Plan, length int) string {
	if plan.Kind == hash.Scan || int(plan.Length) != length {
		return fmt.Sprintf("a split or a hash for length %d", length)
	}
	return ""
}

func choiceFault(plan *hash.Plan, _ int) string {
	if plan.Kind == hash.Split {
		return "a scan or a hash"
	}
	return ""
}

func (c *planChecker) tree(section string, refs []hash.PlanRef, i int, roleFault func(*hash.Plan, int) string) error {
	plans := c.pack.Hash.Plans
	if refs[i] == 0 {
		return nil
	}
	if c.plans++; int64(refs[i]) != c.plans || c.plans > int64(len(plans)) {
		return malformed(c.pack, section, refs, i, fmt.Sprintf("0, or %d with a plan for it", c.plans), fmt.Sprint(refs[i]))
	}
	for next := c.plans - 1; next < c.plans; next++ {
		expected := roleFault(&plans[next], i)
		if expected == "" {
			expected = c.planFault(&plans[next])
		}
		if expected != "" {
			return malformedPlan(c.pack, int(next), expected)
		}
	}
	return nil
}

func malformedPlan(pack *section.Pack, i int, expected string) error {
	plans := pack.Hash.Plans
	return malformed(pack, "hash.plans", plans, i, expected, fmt.Sprintf("%+v", plans[i]))
}

func (c *planChecker) planFault(plan *hash.Plan) string {
	length := int(plan.Length)
	switch {
	case plan.Kind > hash.Multiply:
		return "a known kind"
	case max(plan.Window.End(), plan.Second.End()) > length || max(plan.Window.Width, plan.Second.Width) > hash.MaxWindow:
		return fmt.Sprintf("windows of at most %d bytes within the length", hash.MaxWindow)
	case plan.CompareFrom > plan.CompareTo || int(plan.CompareTo)+int(plan.Suffix) > length:
		return "a compared range and a suffix within the length"
	case plan.Kind == hash.Split:
		if plan.Window.Width != 1 || !take(&c.plans, plan.First, 2, len(c.pack.Hash.Plans)) {
			return "a split on one byte, to the next two plans"
		}
		return ""
	}
	if expected := c.entriesFault(plan); expected != "" || plan.Kind == hash.Scan {
		return expected
	}
	return c.slotsFault(plan)
}

func (c *planChecker) entriesFault(plan *hash.Plan) string {
	keys := &c.pack.Keys.Folded
	if !take(&c.entries, plan.First, plan.Count, len(c.pack.Hash.Entries)) {
		return "one or more of the next entries"
	}
	for _, entry := range c.pack.Hash.EntriesOf(plan) {
		if entry.ID >= uint32(keys.Len()) || len(keys.At(int(entry.ID))) < int(plan.Length) {
			return fmt.Sprintf("entries that are keys of at least the length, unlike id %d", entry.ID)
		}
	}
	return ""
}

func (c *planChecker) slotsFault(plan *hash.Plan) string {
	indexes := c.pack.Hash.Indexes
	if plan.TableRef == 0 {
		if plan.Slots != plan.Count {
			return "an entry for each slot"
		}
		return ""
	}
	if !take(&c.indexes, plan.TableRef-1, plan.Slots, len(indexes)) {
		return "a table of one or more of the next indexes"
	}
	for _, index := range indexes[plan.TableRef-1:][:plan.Slots] {
		if uint32(index) >= plan.Count {
			return fmt.Sprintf("a table of indexes below the count, unlike %d", index)
		}
	}
	return ""
}

// take claims a run that is not empty, starts at *taken, and ends within total.
func take(taken *int64, first, count uint32, total int) bool {
	inOrder := int64(first) == *taken
	*taken += int64(count)
	return inOrder && count > 0 && *taken <= int64(total)
}

func verifyPlans(pack *section.Pack) error {
	h := &pack.Hash
	inGroups := groupPlans(h)
	for i := range h.Plans {
		plan := &h.Plans[i]
		expected := entryOrderFault(pack, plan)
		if expected == "" && i < inGroups && plan.Kind != hash.Split {
			expected = compareFault(pack, plan)
		}
		if expected != "" {
			return malformedPlan(pack, i, expected)
		}
	}
	return nil
}

// groupPlans counts the plans before the first choice.
func groupPlans(h *hash.Hash) int {
	for _, ref := range h.Choices {
		if ref != 0 {
			return int(ref) - 1
		}
	}
	return len(h.Plans)
}

func entryOrderFault(pack *section.Pack, plan *hash.Plan) string {
	previous := hash.MaxChoiceKey
	for _, entry := range pack.Hash.EntriesOf(plan) {
		key := pack.Keys.Folded.At(int(entry.ID))
		if entry.Delta != trie.DeltaOf(key) {
			return fmt.Sprintf("an entry with the delta of key %d", entry.ID)
		}
		if plan.Kind == hash.Scan && len(key) > previous {
			return fmt.Sprintf("keys of at most %d bytes, longest first", hash.MaxChoiceKey)
		}
		previous = len(key)
	}
	return ""
}

// compareFault makes sure that no byte of a text escapes a group's compares.
func compareFault(pack *section.Pack, plan *hash.Plan) string {
	keys, entries := &pack.Keys.Folded, pack.Hash.EntriesOf(plan)
	suffix := keys.At(int(entries[0].ID))[plan.Length-plan.Suffix:]
	for _, entry := range entries {
		if key := keys.At(int(entry.ID)); len(key) != int(plan.Length) || !bytes.HasSuffix(key, suffix) {
			return fmt.Sprintf("keys of the length, with one suffix, unlike key %d", entry.ID)
		}
	}
	if plan.SkipsWindow() && !provesWindow(pack, plan) {
		return "a compare of every byte that an identity has not proved"
	}
	return ""
}

// provesWindow reports whether each value in a plan's range picks a key with
// that very value in its window, and the window covers what is not compared.
func provesWindow(pack *section.Pack, plan *hash.Plan) bool {
	covers := func(from, to uint16) bool {
		return from == to || plan.Window.Offset <= from && int(to) <= plan.Window.End()
	}
	if plan.Second.Width > 0 || plan.Span >= uint64(plan.Slots) || !covers(0, plan.CompareFrom) || !covers(plan.CompareTo, plan.Length-plan.Suffix) {
		return false
	}
	for above := range plan.Span + 1 {
		entry := pack.Hash.EntryAt(plan, plan.Slot(plan.Low+above))
		if plan.Value(pack.Keys.Folded.At(int(entry.ID))) != plan.Low+above {
			return false
		}
	}
	return true
}
