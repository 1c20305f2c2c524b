// Package hash searches for the perfect hash of a set of keys: for pilots, as
// PTHash does, and for the bytes that tell a few long keys apart. Every search is
// bounded by a count of tries, so the result depends on the keys alone.
// internal/section/hash has an example, and docs/hashing.md the cost model.
package hash

import (
	"errors"
	"maps"
	"slices"

	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

const (
	// maxInlineSet is the largest set that gets inline tables. They are the fastest
	// at any size, but take 19 to 70 bytes a key against a pilot table's 5.
	maxInlineSet = 30_000
	// maxPlannedKeys bounds the keys for which windows are searched. Past it
	// groups grow too large for one hash, and the pilot table wins anyway.
	maxPlannedKeys = 4096
)

// errNoSeeds cannot be provoked: the seeds come from a cryptographic digest of
// the keys, and each try works more often than not.
var errNoSeeds = errors.New("perfect hash: no seeds tell the keys apart; are two of them equal?")

// Build returns the hash of keys, which are folded, distinct and not empty.
func Build(keys *keys.Strings) (hash.Hash, error) {
	var hash hash.Hash
	seeds := newSeedSource(keys)
	rest := make([]uint32, keys.Len())
	for id := range rest {
		rest[id] = uint32(id)
	}
	var err error
	if keys.Len() <= maxInlineSet {
		if rest, err = buildInlineTables(&hash, keys, rest, seeds); err != nil {
			return hash, err
		}
	}
	if len(rest) <= maxPlannedKeys {
		rest = planGroups(&hash, keys, rest)
	}
	if keys.Len() <= maxPlannedKeys {
		planChoices(&hash, keys)
	}
	hash.Other, err = buildPilotTable(keys, rest, seeds)
	return hash, err
}

// buildInlineTables returns the keys that are too long for them.
func buildInlineTables(table *hash.Hash, keys *keys.Strings, ids []uint32, seeds *seedSource) (rest []uint32, err error) {
	upTo := func(length int) func(uint32) bool {
		return func(id uint32) bool { return len(keys.At(int(id))) <= length }
	}
	short, rest := partition(ids, upTo(hash.MaxShortKey))
	medium, rest := partition(rest, upTo(hash.MaxMediumKey))
	if table.Short, err = buildInlineTable(keys, short, seeds); err != nil {
		return nil, err
	}
	table.Medium, err = buildInlineTable(keys, medium, seeds)
	return rest, err
}

// planGroups gives a plan to each length for which one costs less than the
// pilot table, and returns the keys of the other lengths.
func planGroups(hash *hash.Hash, keys *keys.Strings, ids []uint32) (rest []uint32) {
	groups := make(map[int]group)
	for _, id := range ids {
		key := member{id, keys.At(int(id))}
		groups[len(key.text)] = append(groups[len(key.text)], key)
	}
	for _, length := range slices.Sorted(maps.Keys(groups)) {
		if tree := planGroup(groups[length], pilotCost(length)); tree != nil {
			hash.Groups = attach(hash, hash.Groups, length, tree)
			continue
		}
		for _, key := range groups[length] {
			rest = append(rest, key.id)
		}
	}
	return rest
}

// planChoices gives a plan to each first byte whose keys allow one.
func planChoices(hash *hash.Hash, keys *keys.Strings) {
	var byFirst [256]group
	for id := range keys.Len() {
		text := keys.At(id)
		byFirst[text[0]] = append(byFirst[text[0]], member{uint32(id), text})
	}
	for first, keys := range byFirst {
		if tree := planChoice(keys); tree != nil {
			hash.Choices = attach(hash, hash.Choices, first, tree)
		}
	}
}

// attach stores a tree and makes it refs[i], where i is past the end of refs.
func attach(table *hash.Hash, refs []hash.PlanRef, i int, tree *node) []hash.PlanRef {
	root := len(table.Plans)
	queue := []*node{tree}
	for next := 0; next < len(queue); next++ {
		n := queue[next]
		if n.plan.Kind == hash.Split {
			n.plan.First = uint32(root + len(queue))
			queue = append(queue, n.sides[:]...)
		} else {
			n.plan.First, n.plan.Count = uint32(len(table.Entries)), uint32(len(n.entries))
		}
		if len(n.indexes) > 0 {
			n.plan.TableRef = uint32(len(table.Indexes) + 1)
		}
		for _, key := range n.entries {
			table.Entries = append(table.Entries, hash.Entry{ID: key.id, Delta: trie.DeltaOf(key.text)})
		}
		table.Plans, table.Indexes = append(table.Plans, n.plan), append(table.Indexes, n.indexes...)
	}
	refs = append(refs, make([]hash.PlanRef, i-len(refs))...)
	return append(refs, hash.PlanRef(root+1))
}

func partition[S ~[]T, T any](items S, test func(T) bool) (yes, no S) {
	for _, item := range items {
		if test(item) {
			yes = append(yes, item)
		} else {
			no = append(no, item)
		}
	}
	return yes, no
}
