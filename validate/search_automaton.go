package validate

import (
	"fmt"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// checkSearchAutomata proves that every step of an automaton stays in its tables, that
// failure chains end, and that every output names a key. A search itself tests the
// lengths and depths that they give.
func checkSearchAutomata(pack *section.Pack) error {
	return firstFault(pack, checkBackward, checkForward, checkPrefixLinks)
}

func checkBackward(pack *section.Pack) error {
	a := &pack.Filter.Backward
	if !a.Present() {
		return nil
	}
	if err := checkAutomaton(pack, "filter.backward", a); err != nil {
		return err
	}
	if a.HasTable() {
		return checkTable(pack, a)
	}
	if err := checkUnits(pack, "filter.backward.units", a); err != nil {
		return err
	}
	for class := range a.ClassCount() {
		if child, ok := a.Child(0, uint8(class)); !ok {
			return malformed(pack, "filter.backward.units", a.Units, int(child), fmt.Sprintf("the root's child for class %d", class), "none")
		}
	}
	return nil
}

func checkForward(pack *section.Pack) error {
	f := &pack.Filter.Forward
	if !f.Present() {
		return nil
	}
	if err := checkAutomaton(pack, "filter.forward", &f.Automaton); err != nil {
		return err
	}
	if err := checkUnits(pack, "filter.forward.units", &f.Automaton); err != nil {
		return err
	}
	if err := checkLength(pack, "filter.forward.progress", f.Progress, len(f.Units)); err != nil {
		return err
	}
	for i, progress := range f.Progress {
		if uint64(progress.NextDead) >= uint64(len(f.Units)) || progress.Depth > uint32(pack.Keys.Longest) || i == 0 && progress.Depth != 0 {
			expected := fmt.Sprintf("a state below %d, and a depth of up to %d, or 0 for the root", len(f.Units), pack.Keys.Longest)
			return malformed(pack, "filter.forward.progress", f.Progress, i, expected, fmt.Sprintf("%+v", progress))
		}
	}
	return nil
}

func checkAutomaton(pack *section.Pack, name string, a *search.Automaton) error {
	if err := checkLength(pack, name+".classes", a.Classes, 256); err != nil {
		return err
	}
	return checkOutputs(pack, name+".outputs", a.Outputs)
}

// checkOutputs holds even absent outputs to a key's id, which a search need then not test.
func checkOutputs(pack *section.Pack, name string, outputs []search.Output) error {
	i, count := -1, pack.Keys.Len()
	switch {
	case count > 0:
		i = firstAbove(outputs, search.NewOutput(min(count, search.MaxOutputKeys)-1, search.LongKey))
	case len(outputs) > 0:
		i = 0
	}
	if i >= 0 {
		return malformed(pack, name, outputs, i, fmt.Sprintf("a key below %d", count), fmt.Sprint(outputs[i].Key()))
	}
	return nil
}

// firstAbove returns the index of the first value above a limit, or -1. These vectors can
// be most of a pack, so it reads four parts at once, which memory serves faster than one.
func firstAbove[T uint16 | search.Output](values []T, limit T) int {
	n, sound := len(values)/4, 0
	a, b, c, d := values[:n], values[n:][:n], values[2*n:][:n], values[3*n:][:n]
	for sound < n && a[sound] <= limit && b[sound] <= limit && c[sound] <= limit && d[sound] <= limit {
		sound++
	}
	if sound == n {
		sound = 4 * n
	}
	for i := sound; i < len(values); i++ {
		if values[i] > limit {
			return i
		}
	}
	return -1
}

func checkTable(pack *section.Pack, a *search.Automaton) error {
	states := len(a.Outputs)
	if states > search.MaxTableStates {
		return malformed(pack, "filter.backward.outputs", a.Outputs, 0, "at most 65,536 states in a full table", fmt.Sprint(states))
	}
	if err := checkLength(pack, "filter.backward.next", a.Table, a.ClassCount()*states); err != nil {
		return err
	}
	if firstAbove(a.Table, uint16(states-1)) < 0 {
		return nil
	}
	return checkBelow(pack, "filter.backward.next", a.Table, states)
}

// checkUnits proves that any class after any base is a unit, and that each failure
// link but the root's leads to an earlier unit.
func checkUnits(pack *section.Pack, name string, a *search.Automaton) error {
	if err := checkLength(pack, name, a.Units, len(a.Outputs)); err != nil {
		return err
	}
	lastBase := len(a.Units) - a.ClassCount()
	for i := soundUnits(a.Units, lastBase); i < len(a.Units); i++ {
		if unit := a.Units[i]; int(unit.Base()) > lastBase || int(unit.Failure()) >= i && unit.Failure() != 0 {
			expected := fmt.Sprintf("a base of up to %d, and a failure link to an earlier unit", lastBase)
			return malformed(pack, name, a.Units, i, expected, fmt.Sprintf("%d and %d", unit.Base(), unit.Failure()))
		}
	}
	return nil
}

// soundUnits returns how many units from the first on are known to pass checkUnits. It
// takes four at a time, and compares each field where it lies, at the top of a word.
func soundUnits(units []search.Unit, lastBase int) (n int) {
	if lastBase < 0 || lastBase > search.UnitBaseMask || len(units) > search.UnitBaseMask || units[0].Failure() != 0 || int(units[0].Base()) > lastBase {
		return 0
	}
	const failureBits, step = 64 - search.UnitFailureShift, 1 << search.UnitFailureShift
	highest, own := search.NewUnit(search.NoLabel, uint32(lastBase), 0)<<failureBits, search.Unit(step)
	rest := units[1:]
	for ; len(rest) >= 4; rest, own = rest[4:], own+4*step {
		a, b, c, d := rest[0], rest[1], rest[2], rest[3]
		if a >= own || b >= own+step || c >= own+2*step || d >= own+3*step ||
			a<<failureBits > highest || b<<failureBits > highest || c<<failureBits > highest || d<<failureBits > highest {
			break
		}
	}
	return len(units) - len(rest)
}

// linkVector is one of the vectors of links, under its name.
type linkVector struct {
	name    string
	outputs []search.Output
}

func linkVectors(links *search.Links) [4]linkVector {
	return [...]linkVector{
		{"filter.links.shorter", links.Shorter}, {"filter.links.shorter_word", links.ShorterWord},
		{"filter.links.first", links.First}, {"filter.links.first_word", links.FirstWord},
	}
}

func checkPrefixLinks(pack *section.Pack) error {
	for _, v := range linkVectors(&pack.Filter.Links) {
		if len(v.outputs) == 0 {
			continue
		}
		if err := checkLength(pack, v.name, v.outputs, pack.Keys.Len()); err != nil {
			return err
		}
		if err := checkOutputs(pack, v.name, v.outputs); err != nil {
			return err
		}
	}
	return nil
}
