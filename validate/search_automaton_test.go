package validate_test

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/validate"
)

// withAutomata returns a pack with both automata and all links, after a change to its
// tables. The backward automaton is a full table, or else a double array.
func withAutomata(t *testing.T, fullTable bool, change func(*search.Filter)) []byte {
	keys := []string{"k k", "k", "kk", "kkkb", "k kb", "bk", strings.Repeat("k", 20) + "b", "k k kk"}
	if !fullTable {
		keys = append(keys, packtest.WideKeys()...)
	}
	data := flat.Aligned(packtest.List(t, format.ASCII, keys...))
	pack, _ := section.Salvage(data)
	if f := &pack.Filter; f.Backward.HasTable() != fullTable || !f.Forward.Present() || len(f.Links.FirstWord) == 0 {
		t.Fatal("the keys did not get the tables that they were chosen for")
	}
	change(&pack.Filter)
	section.Seal(data)
	return data
}

// stateOf follows a text down a double array.
func stateOf(a *search.Automaton, text string) (state uint32) {
	for _, b := range []byte(text) {
		state, _ = a.Child(state, a.Classes[b])
	}
	return state
}

func setFailure(a *search.Automaton, text string, failure uint32) {
	unit := &a.Units[stateOf(a, text)]
	*unit = search.NewUnit(unit.Label(), unit.Base(), failure)
}

type automatonFault struct {
	path      string
	fullTable bool
	change    func(f *search.Filter)
}

func TestCheckRefusesUnsafeAutomata(t *testing.T) {
	noSuchKey := search.NewOutput(1000, 1)
	for _, fault := range []automatonFault{
		{"filter.backward.next", true, func(f *search.Filter) { f.Backward.Table[5] = uint16(len(f.Backward.Outputs)) }},
		{"filter.backward.next", true, func(f *search.Filter) { f.Backward.Classes['z'] = 9 }},
		{"filter.backward.outputs", true, func(f *search.Filter) { f.Backward.Outputs[1] = noSuchKey }},
		{"filter.backward.units", false, func(f *search.Filter) { setFailure(&f.Backward, "kk", stateOf(&f.Backward, "kk")) }},
		{"filter.backward.units", false, func(f *search.Filter) { f.Backward.Units[0] |= search.UnitBaseMask << search.UnitBaseShift }},
		{"filter.backward.units", false, func(f *search.Filter) { f.Backward.Units[stateOf(&f.Backward, "~")] |= search.NoLabel }},
		{"filter.forward.units", true, func(f *search.Filter) { setFailure(&f.Forward.Automaton, "k", stateOf(&f.Forward.Automaton, "kk")) }},
		{"filter.forward.outputs", true, func(f *search.Filter) { f.Forward.Outputs[0] = noSuchKey }},
		{"filter.forward.progress", true, func(f *search.Filter) { f.Forward.Progress[0].Depth = 1 }},
		{"filter.forward.progress", true, func(f *search.Filter) { f.Forward.Progress[3].Depth = 22 }},
		{"filter.forward.progress", true, func(f *search.Filter) { f.Forward.Progress[3].NextDead = uint32(len(f.Forward.Units)) }},
		{"filter.links.shorter", true, func(f *search.Filter) { f.Links.Shorter[0] = noSuchKey }},
		{"filter.links.first_word", true, func(f *search.Filter) { f.Links.FirstWord[7] = noSuchKey }},
	} {
		_, err := validate.Check(withAutomata(t, fault.fullTable, fault.change))
		wantFilterFault(t, err, fault.path)
	}
}

// The checks take several entries at a time, so each place and each limit is tried.
func TestCheckJudgesEveryUnitAndOutput(t *testing.T) {
	data := withAutomata(t, true, func(*search.Filter) {})
	pack, _ := section.Salvage(data)
	f := &pack.Filter.Forward
	lastBase := uint32(len(f.Units) - f.ClassCount())
	wantSound := func(sound bool, i int) {
		t.Helper()
		section.Seal(data)
		if _, err := validate.Check(data); (err == nil) != sound {
			t.Fatalf("unit %d, %#x with output %#x: got %v", i, f.Units[i], f.Outputs[i], err)
		}
	}
	for i, unit := range slices.Clone(f.Units) {
		output, lastFailure := f.Outputs[i], uint32(max(i-1, 0))
		f.Units[i], f.Outputs[i] = search.NewUnit(search.NoLabel, lastBase, lastFailure), search.NewOutput(pack.Keys.Len()-1, search.LongKey)
		wantSound(true, i)
		f.Outputs[i]++
		wantSound(false, i)
		f.Units[i], f.Outputs[i] = search.NewUnit(0, lastBase+1, 0), output
		wantSound(false, i)
		f.Units[i] = search.NewUnit(0, 0, lastFailure+1)
		wantSound(false, i)
		f.Units[i] = unit
	}
}

func TestCheckRefusesAutomataThatAreCutShort(t *testing.T) {
	for _, fullTable := range []bool{false, true} {
		good := withAutomata(t, fullTable, func(*search.Filter) {})
		_, fields := section.Salvage(good)
		for _, field := range fields {
			if !slices.Contains([]string{"filter.backward", "filter.forward", "filter.links"}, field.Section) || field.Count < 2 {
				continue
			}
			data := flat.Aligned(slices.Clone(good))
			binary.LittleEndian.PutUint32(data[field.Offset-4:], uint32(field.Count-1))
			section.Seal(data)
			if _, err := validate.Check(data); !errors.Is(err, format.ErrMalformed) {
				t.Errorf("%s.%s less an entry: got %v", field.Section, field.Name, err)
			}
		}
	}
}

func TestVerifyFindsUntrueAutomata(t *testing.T) {
	for _, fullTable := range []bool{false, true} {
		if err := validate.Verify(withAutomata(t, fullTable, func(*search.Filter) {})); err != nil {
			t.Fatal(err)
		}
	}
	progressAt := func(f *search.Filter, text string) *search.Progress {
		return &f.Forward.Progress[stateOf(&f.Forward.Automaton, text)]
	}
	for _, fault := range []automatonFault{
		{"filter.backward.classes", true, func(f *search.Filter) { f.Backward.Classes['K'] = 0 }},
		{"filter.backward.classes", true, func(f *search.Filter) { f.Backward.Classes['z'] = f.Backward.Classes['k'] }},
		{"filter.backward.classes", false, func(f *search.Filter) { f.Backward.Classes[' '] = 0 }},
		{"filter.backward.next", true, func(f *search.Filter) { f.Backward.Table[3] = 1 }},
		{"filter.backward.outputs", true, func(f *search.Filter) { f.Backward.Outputs[0] = search.NewOutput(1, 1) }},
		{"filter.backward.outputs", false, func(f *search.Filter) { f.Backward.Outputs[stateOf(&f.Backward, "kk")]-- }},
		{"filter.backward.units", false, func(f *search.Filter) { setFailure(&f.Backward, "kk", 0) }},
		{"filter.forward.units", true, func(f *search.Filter) { setFailure(&f.Forward.Automaton, "kkk", 0) }},
		{"filter.forward.outputs", true, func(f *search.Filter) { f.Forward.Outputs[stateOf(&f.Forward.Automaton, "kkk")] = 0 }},
		{"filter.forward.progress", true, func(f *search.Filter) { progressAt(f, "kk").Depth++ }},
		{"filter.forward.progress", true, func(f *search.Filter) { progressAt(f, "kk").Lowest++ }},
		{"filter.forward.progress", true, func(f *search.Filter) { progressAt(f, "kk").NextDead++ }},
		{"filter.links.shorter", true, func(f *search.Filter) { f.Links.Shorter[2] = 0 }},
		{"filter.links.shorter_word", true, func(f *search.Filter) { f.Links.ShorterWord[0] = 0 }},
		{"filter.links.first", true, func(f *search.Filter) { f.Links.First[2] = search.NewOutput(2, 2) }},
		{"filter.links.first_word", true, func(f *search.Filter) { f.Links.FirstWord[2] = search.NewOutput(1, 1) }},
	} {
		data := withAutomata(t, fault.fullTable, fault.change)
		if _, err := validate.Check(data); err != nil {
			t.Errorf("%s: %v", fault.path, err)
		}
		wantFilterFault(t, validate.Verify(data), fault.path)
	}
}
