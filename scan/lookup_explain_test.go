package scan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/tables"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// The steps must reach an equal key exactly when the real look-up finds one.
func TestHashStepsAgreeWithTheirResult(t *testing.T) {
	for _, strategy := range packtest.Strategies() {
		p := packtest.Tables(packtest.Open(t, packtest.List(t, format.ASCII, strategy.Keys...), cpu.Portable))
		for _, text := range nearMisses(strategy.Keys[0]) {
			id, found := p.Lookup([]byte(text))
			checkHashSteps(t, p.ExplainLookup([]byte(text)), id, found)
			if steps := p.ExplainLongest([]byte(text)); steps[0].Name != "trie" {
				hit, found := p.Longest([]byte(text))
				checkHashSteps(t, steps, hit.Key, found)
			}
		}
	}
}

func checkHashSteps(t *testing.T, steps []tables.Fact, id int, found bool) {
	t.Helper()
	told, want := hashFactLines(steps), "result: no key\n"
	if found {
		want = fmt.Sprintf(" is equal\nresult: key %d\n", id)
	}
	if len(steps) < 2 || !strings.HasSuffix(told, want) || strings.Contains(told, " is equal") != found {
		t.Fatalf("the steps are\n%swant them to end in %q", told, want)
	}
}

func TestHashOccupancyCountsEachKeyOnce(t *testing.T) {
	for _, strategy := range packtest.Strategies() {
		if strategy.Name == "one-key" || strategy.Name == "split" {
			continue // A lone key has no table.
		}
		p := packtest.Tables(packtest.Open(t, packtest.List(t, format.Exact, strategy.Keys...), cpu.Portable))
		largest := p.Hash.Occupancy(1)[0]
		if share := float64(len(strategy.Keys)) / float64(largest.Slots); largest.Keys != len(strategy.Keys) || largest.Fill[0] != share {
			t.Errorf("%s: %+v, want %d keys", strategy.Name, largest, len(strategy.Keys))
		}
	}
}
