package hash

import (
	"cmp"
	"slices"

	"github.com/triepack/triepack/internal/section/hash"
)

type member struct {
	id   uint32
	text []byte
}

// group is the keys of one length, or of one first byte.
type group []member

// node is a plan that has no place in the section yet.
type node struct {
	plan    hash.Plan
	cost    int
	entries group
	indexes []uint8
	sides   [2]*node
}

// planGroup returns a plan for keys of one length that costs at most budget, or nil.
func planGroup(keys group, budget int) *node {
	if budget < hashCost {
		return nil
	}
	length := len(keys[0].text)
	varying := keys.varyingOffsets(length)
	if len(keys) > 1 && len(varying) == 0 {
		return nil // Equal keys, which the pilot table reports.
	}
	if hash := findHash(keys, length, varying); hash != nil {
		if hash.cost > budget {
			return nil
		}
		shortenCompare(&hash.plan, len(keys), varying)
		return hash
	}
	return splitGroup(keys, varying, min(budget, hashCost+tableCost+maxSplits*splitCost))
}

// maxSplits bounds the depth of splits, and with it the time to plan a group.
const maxSplits = 6

func splitGroup(keys group, varying []int, budget int) *node {
	split := &node{plan: evenestSplit(keys, varying)}
	yes, no := partition(keys, func(key member) bool { return split.plan.Side(key.text) == 1 })
	for i, side := range []group{no, yes} {
		if split.sides[i] = planGroup(side, budget-splitCost); split.sides[i] == nil {
			return nil
		}
		split.cost = max(split.cost, splitCost+split.sides[i].cost)
	}
	return split
}

// evenestSplit returns the test of one byte that comes nearest to halving keys.
func evenestSplit(keys group, varying []int) hash.Plan {
	split := hash.Plan{Kind: hash.Split, Length: uint16(len(keys[0].text))}
	best := 0
	for _, offset := range varying {
		var counts [256]int
		for _, key := range keys {
			counts[key.text[offset]]++
		}
		below := 0
		for pivot, count := range counts {
			if smaller := min(below, len(keys)-below); smaller > best {
				best, split.Pivot = smaller, uint16(pivot)
				split.Window = hash.Window{Offset: uint16(offset), Width: 1}
			}
			below += count
		}
	}
	return split
}

// shortenCompare takes from the compare with the picked key a suffix that all
// keys share, and a window at either end that an identity without spare slots
// has proved.
func shortenCompare(plan *hash.Plan, keys int, varying []int) {
	if len(varying) == 0 {
		return
	}
	if shared := int(plan.Length) - 1 - varying[len(varying)-1]; shared >= minSuffix {
		plan.Suffix = uint16(shared)
		plan.CompareTo -= plan.Suffix
	}
	if plan.Kind != hash.Identity || int(plan.Slots) != keys || plan.Second.Width > 0 {
		return
	}
	if end := uint16(plan.Window.End()); end >= plan.CompareTo {
		plan.CompareTo = plan.Window.Offset
	} else if plan.Window.Offset == 0 {
		plan.CompareFrom = end
	}
}

// planChoice returns a plan that finds the longest of keys at the start of a
// text, or nil where the trie does that better.
func planChoice(keys group) *node {
	slices.SortStableFunc(keys, func(a, b member) int { return cmp.Compare(len(b.text), len(a.text)) })
	if len(keys) == 0 || len(keys[0].text) > hash.MaxChoiceKey {
		return nil
	}
	shortest := len(keys[len(keys)-1].text)
	if len(keys) > maxScanBeforeHash {
		if hash := findHash(keys, shortest, keys.varyingOffsets(shortest)); hash != nil {
			return hash
		}
	}
	if len(keys) > maxScan {
		return nil
	}
	return &node{plan: hash.Plan{Kind: hash.Scan, Length: uint16(shortest)}, entries: keys}
}
