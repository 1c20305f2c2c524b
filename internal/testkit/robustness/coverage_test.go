package robustness

import (
	"slices"
	"testing"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// A field that no small sample holds would never be damaged. Add a recipe for it.
func TestSmallSamplesHoldEveryField(t *testing.T) {
	var packs [][]byte
	for _, s := range smallSamples(t) {
		packs = append(packs, s.data)
	}
	for _, path := range packtest.MissingFields(t, "../../../format", packs) {
		t.Errorf("no sample holds %s", path)
	}
}

func TestSmallSamplesUseEveryHashPlan(t *testing.T) {
	var kinds [hash.Multiply + 1]int
	var twoWindows, suffixes int
	for _, s := range smallSamples(t) {
		pack, _ := section.Salvage(s.data)
		for _, plan := range pack.Hash.Plans {
			kinds[plan.Kind]++
			twoWindows += int(plan.Second.Width)
			suffixes += int(plan.Suffix)
		}
	}
	if slices.Contains(kinds[:], 0) || twoWindows == 0 || suffixes == 0 {
		t.Errorf("plans by kind: %v; bytes in second windows: %d, in shared suffixes: %d; want none to be 0", kinds, twoWindows, suffixes)
	}
}
