package keys

import (
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// maxConflicts is how many conflicts one error spells out.
const maxConflicts = 10

// A Set is distinct keys in order of first appearance, as a pack stores them.
type Set struct {
	Keys, Values keys.Strings
	HasValue     []byte
	// Repeats sums up the entries that were merged away, or is empty.
	Repeats string
}

// Duplicates says what one key with two values means.
type Duplicates uint8

// The meanings, which the builder's constants describe.
const (
	Refuse Duplicates = iota
	KeepFirst
	KeepLast
	Join
)

type merger struct {
	*Log
	duplicates Duplicates
	joined     map[int][]uint32 // for an id, the entries with further values
	fold       *keys.Fold
	seed       maphash.Seed // decides only where a key sits in slots, never the result
	// slots is an open-addressed table: the top half of a key's hash, then its id plus 1.
	slots []uint64
	// first and valued give, for an id, the entries that hold its spelling and its value.
	first, valued []uint32
	folded, other []byte

	repeats, conflicts int
	firstRepeat        string
	errs               []error
}

// Merge joins the entries that are equal under fold. A key keeps its first
// spelling, and the value of whichever entry has one; two values are an error.
func (l *Log) Merge(fold *keys.Fold) (Set, error) { return l.MergeBy(fold, Refuse) }

// MergeBy is Merge with another meaning for two values.
func (l *Log) MergeBy(fold *keys.Fold, duplicates Duplicates) (Set, error) {
	m := &merger{
		Log: l, fold: fold, duplicates: duplicates, joined: map[int][]uint32{}, seed: maphash.MakeSeed(),
		slots: make([]uint64, 1<<bits.Len(uint(l.Len()+l.Len()/2))),
		first: make([]uint32, 0, l.Len()), valued: make([]uint32, 0, l.Len()),
	}
	for entry := range l.Len() {
		key := m.foldInto(&m.folded, entry)
		if len(key) == 0 {
			return Set{}, fmt.Errorf("%s: %+.80q folds to nothing: all its characters are invisible or ignored", l.place(entry), l.keys.At(entry))
		}
		if len(key) > format.MaxKeyBytes {
			return Set{}, fmt.Errorf("%s: the key that starts %.40q has %d bytes once folded; the limit is %d",
				l.place(entry), l.keys.At(entry), len(key), format.MaxKeyBytes)
		}
		if id, repeated := m.intern(key, entry); repeated {
			m.repeat(id, entry)
		}
	}
	if m.conflicts > maxConflicts {
		m.errs = append(m.errs, fmt.Errorf("and %d more like these", m.conflicts-maxConflicts))
	}
	if m.errs != nil {
		return Set{}, errors.Join(m.errs...)
	}
	return m.set(), nil
}

func (m *merger) foldInto(buffer *[]byte, entry int) []byte {
	if m.fold.IsExact() {
		return m.keys.At(entry)
	}
	*buffer = m.fold.Append((*buffer)[:0], m.keys.At(entry))
	return *buffer
}

// intern returns the id of a folded key, giving it the next one if it is new.
func (m *merger) intern(key []byte, entry int) (id int, repeated bool) {
	hash, mask := maphash.Bytes(m.seed, key), uint64(len(m.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		slot := m.slots[at]
		if slot == 0 {
			m.first, m.valued = append(m.first, uint32(entry)), append(m.valued, uint32(entry))
			m.slots[at] = hash>>32<<32 | uint64(len(m.first))
			return len(m.first) - 1, false
		}
		if id := int(uint32(slot)) - 1; slot>>32 == hash>>32 && bytes.Equal(key, m.foldInto(&m.other, int(m.first[id]))) {
			return id, true
		}
	}
}

func (m *merger) repeat(id, entry int) {
	if m.repeats++; m.repeats == 1 {
		first := int(m.first[id])
		m.firstRepeat = fmt.Sprintf("%.80q at %s repeats %.80q at %s",
			m.keys.At(entry), m.place(entry), m.keys.At(first), m.place(first))
	}
	switch earlier := int(m.valued[id]); {
	case !m.hasValue[entry]:
	case !m.hasValue[earlier], m.duplicates == KeepLast:
		m.valued[id] = uint32(entry)
	case m.duplicates == KeepFirst, bytes.Equal(m.values.At(entry), m.values.At(earlier)):
	case m.duplicates == Join:
		m.joined[id] = append(m.joined[id], uint32(entry))
	default:
		if m.conflicts++; m.conflicts <= maxConflicts {
			advice := ""
			if m.conflicts == 1 {
				advice = "; settle it with --duplicates first, last or join"
			}
			m.errs = append(m.errs, fmt.Errorf("%s: one key with two values: %.80q has %.80q here, but %.80q has %.80q at %s%s",
				m.place(entry), m.keys.At(entry), m.values.At(entry),
				m.keys.At(earlier), m.values.At(earlier), m.place(earlier), advice))
		}
	}
}

func (m *merger) set() Set {
	set := Set{Keys: pick(&m.keys, m.first), Values: m.pickValues(), HasValue: make([]byte, (len(m.first)+7)/8)}
	for id, entry := range m.valued {
		if m.hasValue[entry] {
			set.HasValue[id/8] |= 1 << (id % 8)
		}
	}
	switch {
	case m.repeats == 1:
		set.Repeats = "merged 1 repeated key: " + m.firstRepeat
	case m.repeats > 1:
		set.Repeats = fmt.Sprintf("merged %d repeated keys; the first: %s", m.repeats, m.firstRepeat)
	}
	return set
}

// pickValues returns each id's value, with those that are joined to it.
func (m *merger) pickValues() keys.Strings {
	if len(m.joined) == 0 {
		return pick(&m.values, m.valued)
	}
	var values keys.Strings
	for id, entry := range m.valued {
		value := slices.Clip(m.values.At(int(entry)))
		if further := m.joined[id]; further != nil {
			seen := map[string]bool{"": true, string(value): true}
			for _, entry := range further {
				if next := m.values.At(int(entry)); !seen[string(next)] {
					if seen[string(next)] = true; len(value) > 0 {
						value = append(value, ',')
					}
					value = append(value, next...)
				}
			}
		}
		values.Append(value)
	}
	return values
}

// pick returns the given entries of a pool. If that is all of them, they are in order.
func pick(pool *keys.Strings, entries []uint32) keys.Strings {
	if len(entries) == 0 {
		return keys.Strings{}
	}
	if len(entries) == pool.Len() {
		return *pool
	}
	picked := keys.Strings{Offsets: make([]uint32, 1, len(entries)+1)}
	for _, entry := range entries {
		picked.Append(pool.At(int(entry)))
	}
	return picked
}
