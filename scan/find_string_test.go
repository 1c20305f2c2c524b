package scan_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

func TestStringsAreSearchedInPlace(t *testing.T) {
	b := builder.New(builder.Options{})
	if err := b.Add("cat"); err != nil {
		t.Fatal(err)
	}
	data, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	pack, err := loader.FromBytes(data)
	if err != nil {
		t.Fatal(err)
	}
	defer pack.Close()

	text := "concat cat" + strings.Repeat(" dog", 100)
	want := []scan.Match{{Start: 7, End: 10}}
	if got := slices.Collect(pack.FindString(text, scan.WholeWords)); !slices.Equal(got, want) {
		t.Errorf("FindString = %v, want %v", got, want)
	}
	if !pack.ContainsString("concat") || pack.ContainsString("concat", scan.WholeWords) || pack.ContainsString("") {
		t.Error("ContainsString disagrees with the text")
	}
	t.Run("without a copy", func(t *testing.T) {
		if got := packtest.Allocations(t, func() { pack.ContainsString(text) }); got != 0 {
			t.Errorf("ContainsString makes %v allocations", got)
		}
	})
}
