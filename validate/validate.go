// Package validate decides whether bytes are a sound pack.
//
// [Check] proves what the scanner relies on to stay in bounds and to end. The
// loader always runs it. [Verify] goes on to prove that the tables agree with
// the keys and rules, which only a faulty builder or a crafted file can break.
//
// Both report a *format.Error, which names the section and offset of the fault.
package validate

import (
	"fmt"
	"strings"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// Proof shows that bytes passed [Check]. It is opaque: package loader turns it
// into a pack, and nothing can be scanned without one.
type Proof handle.Proof

// Check returns a proof if every operation on the pack in data ends and stays
// in bounds. It takes time linear in the size of data, which must not change
// while the proof is in use.
func Check(data []byte) (Proof, error) {
	pack, err := section.Read(flat.Aligned(data))
	if err != nil {
		return Proof{}, err
	}
	if err = firstFault(pack, checkFeatures, checkTables, checkLayers); err != nil {
		return Proof{}, err
	}
	return Proof(handle.Seal(pack)), nil
}

// Verify runs [Check], and then proves that the trie, its deltas, the hash, the
// filters and the dispatch tables agree with the keys and rules.
func Verify(data []byte) error {
	proof, err := Check(data)
	if err != nil {
		return err
	}
	pack := handle.Proof(proof).Tables()
	return firstFault(pack, verifyTables, verifyLayers)
}

// checkTables and verifyTables also serve the list of allowed phrases. Each check
// may rely on the ones before it.
func checkTables(pack *section.Pack) error {
	return firstFault(pack, checkFold, checkKeys, checkTrie, checkHash, checkWords, checkLexer, checkFilter, checkLanes)
}

func verifyTables(pack *section.Pack) error {
	return firstFault(pack, verifyKeys, verifyTrie, verifyHash, verifyLexer, verifyFilter, verifyLanes)
}

func firstFault(pack *section.Pack, checks ...func(*section.Pack) error) error {
	for _, check := range checks {
		if err := check(pack); err != nil {
			return err
		}
	}
	return nil
}

// malformed blames element i of one of the pack's vectors.
func malformed[T comparable](pack *section.Pack, section string, vector []T, i int, expected, found string) error {
	return &format.Error{
		Reason:   format.ErrMalformed,
		Section:  section,
		Offset:   flat.OffsetOf(pack.Bytes, vector, i),
		Expected: expected,
		Found:    found,
	}
}

// malformedScalar blames a scalar field of a table.
func malformedScalar(pack *section.Pack, table, name, expected, found string) error {
	fault := &format.Error{Reason: format.ErrMalformed, Section: strings.TrimPrefix(table+"."+name, "."), Expected: expected, Found: found}
	_, fields := section.Salvage(pack.Bytes)
	for _, field := range fields {
		if field.Section == table && field.Name == name {
			fault.Offset = field.Offset
		}
	}
	return fault
}

// checkLength checks that a vector has want elements.
func checkLength[T comparable](pack *section.Pack, section string, vector []T, want int) error {
	if len(vector) != want {
		return malformed(pack, section, vector, 0, fmt.Sprintf("%d entries", want), fmt.Sprint(len(vector)))
	}
	return nil
}

// checkBelow checks that every element of a vector is below limit.
func checkBelow[T uint8 | uint16 | uint32](pack *section.Pack, section string, vector []T, limit int) error {
	for i, value := range vector {
		if uint64(value) >= uint64(limit) {
			return malformed(pack, section, vector, i, fmt.Sprintf("a value below %d", limit), fmt.Sprint(value))
		}
	}
	return nil
}

// checkStrings checks that each string of a pool lies in its text.
func checkStrings(pack *section.Pack, section string, pool *keys.Strings) error {
	var previous uint32
	for i, offset := range pool.Offsets {
		if offset < previous || int64(offset) > int64(len(pool.Text)) {
			expected := fmt.Sprintf("an offset from %d to %d", previous, len(pool.Text))
			return malformed(pack, section+".offsets", pool.Offsets, i, expected, fmt.Sprint(offset))
		}
		previous = offset
	}
	return nil
}

// checkStringCount checks a pool that must hold count strings.
func checkStringCount(pack *section.Pack, section string, pool *keys.Strings, count int) error {
	if pool.Len() != count {
		return malformed(pack, section+".offsets", pool.Offsets, 0, fmt.Sprintf("%d strings", count), fmt.Sprint(pool.Len()))
	}
	return checkStrings(pack, section, pool)
}
