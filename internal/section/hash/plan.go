package hash

import (
	"math/bits"

	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

// MaxWindow is the width of the widest Window.
const MaxWindow = wordBytes

// Window is some bytes of a text, read as a little-endian number.
type Window struct{ Offset, Width uint16 }

// End returns the offset past the window.
func (w Window) End() int { return int(w.Offset) + int(w.Width) }

// Value reads the window from a text that holds it.
func (w Window) Value(text []byte) uint64 {
	if len(text) < wordBytes {
		return w.valueIn(wordOf(text), 0)
	}
	return w.valueInLong(text)
}

// valueInLong needs a text of 8 bytes or more, and loads no later than its last 8.
func (w Window) valueInLong(text []byte) uint64 {
	over := len(text) - wordBytes - int(w.Offset)
	start := int(w.Offset) + over&(over>>(bits.UintSize-1)) // A min, which Go would compile to a branch.
	return w.valueIn(uncheckedWord(text, start), start)
}

var windowMasks = [16]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

func (w Window) valueIn(word uint64, start int) uint64 {
	return word >> ((int(w.Offset) - start) * 8 & 63) & windowMasks[w.Width&15]
}

func wordOf(short []byte) (word uint64) {
	for i, b := range short {
		word |= uint64(b) << (i * 8 & 63)
	}
	return word
}

// PlanKind says how to read a Plan.
type PlanKind uint8

// The kinds of plan. Those from Identity on are hashes: they run one formula,
// since a branch on the family would be mispredicted, and differ in its constants.
const (
	// Split picks one of two plans by a byte.
	Split PlanKind = iota
	// Scan tries its entries in order, longest first.
	Scan
	// Identity takes v - Low for the slot.
	Identity
	// Modulo takes v mod Slots.
	Modulo
	// ShiftModulo takes (v >> Shift) mod Slots.
	ShiftModulo
	// Multiply takes the top of v * Multiplier, scaled to Slots.
	Multiply
)

// Plan picks one of a few keys. format/hash.fbs explains the fields.
type Plan struct {
	Multiplier, Low, Span  uint64
	Slots, First, Count    uint32
	TableRef               uint32
	Window, Second         Window
	Length                 uint16
	CompareFrom, CompareTo uint16
	Suffix                 uint16
	Kind                   PlanKind
	Shift                  uint8
	Pivot                  uint16
	Reserved               uint32
}

// PlanRef is one more than the index of a plan, or 0 for none.
type PlanRef uint16

// Entry is a key that a plan can pick. A spare slot repeats the key of a
// neighbour, so that a miss needs no branch of its own.
type Entry struct {
	ID    uint32
	Delta trie.Delta
}

// ModuloMultiplier returns the multiplier under which a value below 2^32 gets
// the slot v mod slots.
func ModuloMultiplier(slots uint32) uint64 { return (1<<64-1)/uint64(slots) + 1 }

// Value returns what the plan hashes of a text of at least Length bytes.
func (p *Plan) Value(text []byte) uint64 {
	if len(text) < wordBytes {
		return p.Window.Value(text) ^ p.Second.Value(text)
	}
	return p.Window.valueInLong(text) ^ p.Second.valueInLong(text)
}

// Slot is the formula of every hash family.
func (p *Plan) Slot(value uint64) uint32 {
	slot, _ := bits.Mul64((value-p.Low)>>(p.Shift&63)*p.Multiplier, uint64(p.Slots))
	return uint32(slot)
}

// SkipsWindow reports whether some bytes are left to the hash to prove.
func (p *Plan) SkipsWindow() bool { return p.CompareFrom > 0 || p.CompareTo < p.Length-p.Suffix }

// Side returns the index of the plan that a split picks for a text.
func (p *Plan) Side(text []byte) uint32 {
	if uint16(text[p.Window.Offset]) >= p.Pivot {
		return p.First + 1
	}
	return p.First
}

// EntriesOf returns the entries of a plan, which a split lacks.
func (h *Hash) EntriesOf(plan *Plan) []Entry {
	if plan.Kind == Split {
		return nil
	}
	return h.Entries[plan.First:][:plan.Count]
}

// EntryAt returns the entry in a slot of a hash.
func (h *Hash) EntryAt(plan *Plan, slot uint32) Entry {
	if plan.TableRef != 0 {
		slot = uint32(h.Indexes[plan.TableRef-1+slot])
	}
	return h.Entries[plan.First+slot]
}

// PlanAt returns the plan of a length or first byte, or nil.
func (h *Hash) PlanAt(refs []PlanRef, i int) *Plan {
	if i >= len(refs) || refs[i] == 0 {
		return nil
	}
	return &h.Plans[refs[i]-1]
}

// findInGroup needs a text of the plan's length.
func (h *Hash) findInGroup(keys *keys.Strings, plan *Plan, text []byte) (int, bool) {
	for plan.Kind == Split {
		plan = &h.Plans[plan.Side(text)]
	}
	value := plan.Value(text)
	if value-plan.Low > plan.Span || plan.Suffix > 0 && !h.HasSuffix(keys, plan, text) {
		return Missing, false
	}
	id := int(h.EntryAt(plan, plan.Slot(value)).ID)
	from, to := plan.CompareFrom, plan.CompareTo
	return idIf(id, Equal(text[from:to], keys.At(id)[from:to]))
}

// HasSuffix reports whether a text of the plan's length ends as all its keys do.
func (h *Hash) HasSuffix(keys *keys.Strings, plan *Plan, text []byte) bool {
	start := plan.Length - plan.Suffix
	return Equal(text[start:], keys.At(int(h.Entries[plan.First].ID))[start:])
}

// choose returns the longest of a choice's keys that starts a folded text.
func (h *Hash) choose(keys *keys.Strings, plan *Plan, text []byte) (trie.Hit, bool) {
	if len(text) < int(plan.Length) {
		return trie.Hit{}, false
	}
	if plan.Kind != Scan {
		return h.EntryAt(plan, plan.Slot(plan.Value(text))).starts(keys, text)
	}
	for _, e := range h.EntriesOf(plan) {
		if hit, ok := e.starts(keys, text); ok {
			return hit, true
		}
	}
	return trie.Hit{}, false
}

func (e Entry) starts(keys *keys.Strings, text []byte) (trie.Hit, bool) {
	key := keys.At(int(e.ID))
	if len(key) > len(text) || !Equal(key, text[:len(key)]) {
		return trie.Hit{}, false
	}
	return trie.Hit{Key: int(e.ID), Length: len(key), Delta: e.Delta}, true
}
