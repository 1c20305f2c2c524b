package search

import (
	"slices"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// Output names a key and, unless it is long, its length. Its zero value names none.
type Output uint32

const (
	outputLengthBits = 6
	// LongKey is the length that an Output gives for every key at least as long.
	LongKey = 1<<outputLengthBits - 1
	// MaxOutputKeys is how many keys outputs can tell apart.
	MaxOutputKeys = 1 << (32 - outputLengthBits)
)

// NewOutput returns the output of a key of the given folded length.
func NewOutput(key, length int) Output {
	return Output(key)<<outputLengthBits | Output(min(length, LongKey))
}

// Present reports whether the output names a key.
func (o Output) Present() bool { return o&LongKey != 0 }

// Key returns the key's id.
func (o Output) Key() int { return int(o >> outputLengthBits) }

// CappedLength returns the key's folded length, or LongKey if that is less.
func (o Output) CappedLength() int { return int(o & LongKey) }

// Length returns the key's folded length.
func (o Output) Length(folded *keys.Strings) int {
	if o&LongKey < LongKey {
		return int(o & LongKey)
	}
	return max(int(folded.Offsets[o.Key()+1]-folded.Offsets[o.Key()]), LongKey)
}

// Unit is a state of a double array (Aoe, 1989). Its child for a class is the unit
// at Base + class, if that has the class as its Label. No two states with different
// children share a base, so the label is proof enough.
type Unit uint64

// Where the parts of a Unit lie.
const (
	UnitBaseShift    = 8
	UnitFailureShift = 36
	UnitBaseMask     = 1<<(UnitFailureShift-UnitBaseShift) - 1
)

// NoLabel marks a unit that is no state's child. It is no class, since valid UTF-8
// never uses thirteen of the bytes.
const NoLabel = 0xff

// NewUnit returns a unit.
func NewUnit(label uint8, base, failure uint32) Unit {
	return Unit(failure)<<UnitFailureShift | Unit(base)<<UnitBaseShift | Unit(label)
}

// Label returns the class that leads to the state from its parent.
func (u Unit) Label() uint8 { return uint8(u) }

// Base returns where the state's children lie.
func (u Unit) Base() uint32 { return uint32(u>>UnitBaseShift) & UnitBaseMask }

// Failure returns the state to try next for a class that has no child.
func (u Unit) Failure() uint32 { return uint32(u >> UnitFailureShift) }

// Automaton is an Aho-Corasick automaton, as a full table or as a double array.
// State 0 is the root.
type Automaton struct {
	// Classes has the class of each byte. Capitals share their small letters' if
	// case is folded, and the bytes that no key has share class 0.
	Classes []uint8
	// Table has a column of next states for each class. Shallow states come first,
	// so those that a text mostly visits share a few cache lines in each column.
	Table   []uint16
	Units   []Unit
	Outputs []Output

	// Columns is not stored. It has the start in Table of each byte's column.
	Columns *[256]uint32
}

// MaxTableStates is the most states that a Table can number.
const MaxTableStates = 1 << 16

// NewAutomaton takes tables of any shape, since it runs before they are checked.
func NewAutomaton(classes []uint8, table []uint16, units []Unit, outputs []Output) Automaton {
	a := Automaton{Classes: classes, Table: table, Units: units, Outputs: outputs}
	if len(classes) == len(a.Columns) && len(table) > 0 {
		a.Columns = new([256]uint32)
		for b, class := range classes {
			a.Columns[b] = uint32(class) * uint32(len(outputs))
		}
	}
	return a
}

// Present reports whether the pack has this automaton.
func (a *Automaton) Present() bool { return len(a.Outputs) > 0 }

// HasTable reports whether the automaton is a full table.
func (a *Automaton) HasTable() bool { return len(a.Table) > 0 }

// ClassCount returns one more than the highest class.
func (a *Automaton) ClassCount() int { return int(slices.Max(a.Classes)) + 1 }

// Child returns where a class leads in the double array, without a failure.
func (a *Automaton) Child(state uint32, class uint8) (uint32, bool) {
	child := a.Units[state].Base() + uint32(class)
	return child, a.Units[child].Label() == class
}

// Forward is the automaton of the keys as they are written, as a double array. A
// state stands for a walk down the trie that is still under way, and its failure
// chain for all those that started later. Its output is the longest key that the
// walk has passed.
type Forward struct {
	Automaton
	Progress []Progress
}

// NoKey is above every key's id.
const NoKey = 1<<32 - 1

// Progress is what a state of Forward has beside its unit and output.
type Progress struct {
	Depth uint32
	// NextDead is the deepest state on the parent's failure chain that has no child
	// for this state's label, or the root.
	NextDead uint32
	// Lowest is the lowest id of the keys below the state, or NoKey.
	Lowest uint32
}

func readAutomaton(t flat.Table) Automaton {
	return NewAutomaton(
		flat.Vector[uint8](t, 0, "classes"),
		flat.Vector[uint16](t, 1, "next"),
		flat.Vector[Unit](t, 2, "units"),
		flat.Vector[Output](t, 3, "outputs"),
	)
}

func readForward(t flat.Table) Forward {
	return Forward{
		Automaton: Automaton{
			Classes: flat.Vector[uint8](t, 0, "classes"),
			Units:   flat.Vector[Unit](t, 1, "units"),
			Outputs: flat.Vector[Output](t, 2, "outputs"),
		},
		Progress: flat.Vector[Progress](t, 3, "progress"),
	}
}
