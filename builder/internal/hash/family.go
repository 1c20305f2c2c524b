package hash

import (
	"iter"
	"math"
	"slices"

	"github.com/triepack/triepack/internal/section/hash"
)

const (
	// maxTableKeys is the most entries that a table of bytes can index.
	maxTableKeys = 256
	// minTableSlots is room for the identity of any ASCII byte.
	minTableSlots = 128

	moduloTries     = 128 // sizes
	shiftTries      = 16  // sizes, for each shift
	multiplierTries = 2048
	// maxModuloWidth is the widest window for which the formula is a true modulo.
	maxModuloWidth = 4
)

// sizes is the numbers of slots that a mapping allows.
type sizes struct{ least, most int }

// spread yields at most tries sizes, the small ones first.
func (s sizes) spread(tries int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		step := (s.most-s.least)/tries + 1
		for slots := s.least; slots <= s.most && yield(uint32(slots)); slots += step {
		}
	}
}

// A family varies the constants of a plan until try accepts them.
type family func(plan *hash.Plan, values []uint64, allowed sizes, try func() bool) bool

var familiesByCost = []family{identity, modulo, shiftModulo, multiply}

// findHash returns the cheapest hash of the keys' first length bytes, or nil.
// A direct one saves a load, so every family tries for that first.
func findHash(keys group, length int, varying []int) *node {
	n := len(keys)
	readings := findWindows(keys, length, varying)
	if plan, ok := findConstants(readings, sizes{n, 2 * n}); ok {
		return directNode(plan, keys, length)
	}
	if n > maxTableKeys {
		return nil
	}
	// With n*n/10 slots, one multiplier in about 150 works.
	if plan, ok := findConstants(readings, sizes{2*n + 1, max(n*n/10, minTableSlots)}); ok {
		return tableNode(plan, keys, length)
	}
	return nil
}

func findConstants(readings []reading, allowed sizes) (hash.Plan, bool) {
	for _, search := range familiesByCost {
		for _, r := range readings {
			plan, sieve := r.plan, newSieve(r.values, allowed.most)
			plan.Span = math.MaxUint64
			if search(&plan, r.values, allowed, func() bool { return sieve.separates(&plan) }) {
				return plan, true
			}
		}
	}
	return hash.Plan{}, false
}

func identity(plan *hash.Plan, values []uint64, allowed sizes, try func() bool) bool {
	plan.Kind, plan.Low = hash.Identity, slices.Min(values)
	if plan.Span = slices.Max(values) - plan.Low; plan.Span >= uint64(allowed.most) {
		return false
	}
	plan.Slots = uint32(plan.Span + 1)
	plan.Multiplier = hash.ModuloMultiplier(plan.Slots)
	return try()
}

func modulo(plan *hash.Plan, _ []uint64, allowed sizes, try func() bool) bool {
	plan.Kind = hash.Modulo
	return plan.Window.Width <= maxModuloWidth && tryModuli(plan, allowed.spread(moduloTries), try)
}

func shiftModulo(plan *hash.Plan, _ []uint64, allowed sizes, try func() bool) bool {
	if plan.Window.Width > maxModuloWidth {
		return false
	}
	plan.Kind = hash.ShiftModulo
	for plan.Shift = 1; plan.Shift < uint8(8*plan.Window.Width); plan.Shift++ {
		if tryModuli(plan, allowed.spread(shiftTries), try) {
			return true
		}
	}
	return false
}

func tryModuli(plan *hash.Plan, moduli iter.Seq[uint32], try func() bool) bool {
	for slots := range moduli {
		if plan.Slots, plan.Multiplier = slots, hash.ModuloMultiplier(slots); try() {
			return true
		}
	}
	return false
}

func multiply(plan *hash.Plan, _ []uint64, allowed sizes, try func() bool) bool {
	const goldenRatio = 0x9e3779b97f4a7c15 // Its powers have well-mixed bits.
	plan.Kind, plan.Slots, plan.Multiplier = hash.Multiply, uint32(allowed.most), 1
	for range multiplierTries {
		if plan.Multiplier *= goldenRatio; try() {
			return true
		}
	}
	return false
}

func directNode(plan hash.Plan, keys group, length int) *node {
	n := hashNode(plan, length)
	for _, index := range slotOwners(&plan, keys) {
		n.entries = append(n.entries, keys[index])
	}
	return n
}

func tableNode(plan hash.Plan, keys group, length int) *node {
	n := hashNode(plan, length)
	n.cost, n.entries = n.cost+tableCost, keys
	for _, index := range slotOwners(&plan, keys) {
		n.indexes = append(n.indexes, uint8(index))
	}
	return n
}

func hashNode(plan hash.Plan, length int) *node {
	plan.Length, plan.CompareTo = uint16(length), uint16(length)
	return &node{plan: plan, cost: hashCost}
}

// slotOwners returns the index of each slot's key. A spare slot gets that of the
// slot before it, or of the first key.
func slotOwners(plan *hash.Plan, keys group) []int {
	const spare = -1
	owners := slices.Repeat([]int{spare}, int(plan.Slots))
	for i, key := range keys {
		owners[plan.Slot(plan.Value(key.text))] = i
	}
	owner := owners[slices.IndexFunc(owners, func(owner int) bool { return owner != spare })]
	for slot := range owners {
		if owners[slot] != spare {
			owner = owners[slot]
		}
		owners[slot] = owner
	}
	return owners
}
