package validate_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
	"github.com/triepack/triepack/validate"
)

func filterShape(f *search.Filter) (shape []string) {
	if f.Nibbles.Present() {
		shape = append(shape, "nibbles")
	}
	if f.Grams.Present() {
		shape = append(shape, fmt.Sprintf("grams %d/%d", f.Grams.Width, f.Grams.Stride), fmt.Sprintf("%d", f.Bloom.Lengths))
	}
	if f.Capitals.Present() {
		shape = append(shape, "capitals")
	}
	return shape
}

func TestFilterListsProvokeEachKind(t *testing.T) {
	want := map[string]string{
		"nibbles":        "nibbles",
		"first bytes":    "nibbles",
		"stride 1":       "grams 4/1, [4 5]",
		"stride 2":       "grams 4/2, [5 6 9 10]",
		"wide grams":     "grams 8/2, [64]",
		"short and long": "nibbles, grams 5/2, [6 7 64]",
		"capitals":       "nibbles, grams 8/2, [14 15], capitals",
	}
	for _, list := range packtest.FilterLists() {
		pack, _ := section.Salvage(packtest.List(t, list.Case, list.Keys...))
		if got := strings.Join(filterShape(&pack.Filter), ", "); got != want[list.Name] {
			t.Errorf("%s: got %s, want %s", list.Name, got, want[list.Name])
		}
	}
}

// withFilterField returns a pack with every part of the filter, one field of which
// is changed. change also gets the four bytes before it: a vector's length.
func withFilterField(t *testing.T, path string, change func(length, field []byte)) []byte {
	lists := packtest.FilterLists()
	list := lists[len(lists)-1]
	data := flat.Aligned(packtest.List(t, list.Case, list.Keys...))
	_, fields := section.Salvage(data)
	i := slices.IndexFunc(fields, func(f flat.Field) bool { return f.Section+"."+f.Name == path })
	if i < 0 {
		t.Fatalf("the pack has no %s", path)
	}
	change(data[fields[i].Offset-4:], data[fields[i].Offset:][:fields[i].Size])
	section.Seal(data)
	return data
}

func wantFilterFault(t *testing.T, err error, section string) {
	t.Helper()
	var fault *format.Error
	if !errors.As(err, &fault) || !errors.Is(err, format.ErrMalformed) || fault.Section != section || fault.Offset == 0 {
		t.Errorf("got %v, want a fault in %s", err, section)
	}
}

func TestCheckRefusesMisshapenFilters(t *testing.T) {
	first := func(b byte) func(_, _ []byte) { return func(_, field []byte) { field[0] = b } }
	length := func(n uint32) func(_, _ []byte) {
		return func(length, _ []byte) { binary.LittleEndian.PutUint32(length, n) }
	}
	for path, changes := range map[string][]func(_, _ []byte){
		"filter.nibbles.offsets":  {first(8), length(3)},
		"filter.nibbles.buckets":  {length(127)},
		"filter.capitals.offsets": {first(255), length(1)},
		"filter.capitals.buckets": {length(64)},
		"filter.grams.width":      {first(0), first(9)},
		"filter.grams.stride":     {first(0), first(3)},
		"filter.grams.lone":       {first(16)},
		"filter.grams.entries":    {length(1), length(1000)},
		"filter.ladder.rungs":     {first(0), first(65), first(15), length(0)},
		"filter.ladder.words":     {length(0)},
	} {
		for _, change := range changes {
			_, err := validate.Check(withFilterField(t, path, change))
			wantFilterFault(t, err, path)
		}
	}
	_, err := validate.Check(withFilterField(t, "filter.capitals.offsets", length(0)))
	wantFilterFault(t, err, "fold.mode")
}

var filterContents = []string{"filter.nibbles.buckets", "filter.capitals.buckets", "filter.grams.entries", "filter.ladder.words"}

func TestVerifyFindsWhatAFilterLoses(t *testing.T) {
	for _, path := range filterContents {
		data := withFilterField(t, path, func(_, field []byte) { clear(field[len(field)/2:]) })
		if _, err := validate.Check(data); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		wantFilterFault(t, validate.Verify(data), path)
	}
	// "kiss" then passes only in lower case.
	wantFilterFault(t, validate.Verify(withFilterField(t, "filter.nibbles.buckets", func(_, field []byte) {
		field[16+'K'>>4] = 0
	})), "filter.nibbles.buckets")
}

// Another builder may set more bits than this one.
func TestLooserFiltersAreSoundAndFindTheSame(t *testing.T) {
	text := []byte(strings.Repeat("КЛЮЧ10ΣΚ ключ100σκ ключ11σκ \u212aiss ẞ\xd0 ", 20))
	random := rand.New(rand.NewPCG(1, 2))
	for _, path := range filterContents {
		data := withFilterField(t, path, func(_, field []byte) {
			for i := range field {
				field[i] |= byte(random.Uint32() | random.Uint32()>>1)
			}
		})
		if err := validate.Verify(data); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		packtest.EachKernel(t, data, func(t *testing.T, pack *loader.Pack) {
			if found := len(slices.Collect(pack.Find(text, scan.Overlapping))); found != 4*20 {
				t.Errorf("%s: found %d matches", path, found)
			}
		})
	}
}
