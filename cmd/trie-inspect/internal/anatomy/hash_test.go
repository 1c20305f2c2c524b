package anatomy_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/loader"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// The steps must reach an equal key exactly when the real look-up finds one.
func TestHashStepsAgreeWithTheirResult(t *testing.T) {
	for _, strategy := range packtest.Strategies() {
		p := packtest.Tables(packtest.Open(t, packtest.List(t, format.ASCII, strategy.Keys...), cpu.Portable))
		for _, text := range packtest.NearMisses(strategy.Keys[0]) {
			id, found := p.Lookup([]byte(text))
			checkHashSteps(t, anatomy.ExplainLookup(&p.Dictionary, []byte(text)), id, found)
			if steps := anatomy.ExplainLongest(&p.Dictionary, []byte(text)); steps[0].Name != "trie" {
				hit, found := p.Longest([]byte(text))
				checkHashSteps(t, steps, hit.Key, found)
			}
		}
	}
}

func checkHashSteps(t *testing.T, steps []anatomy.Fact, id int, found bool) {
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
			continue // A single key has no table.
		}
		p := packtest.Tables(packtest.Open(t, packtest.List(t, format.Exact, strategy.Keys...), cpu.Portable))
		largest := anatomy.Occupancies(&p.Hash, 1)[0]
		if share := float64(len(strategy.Keys)) / float64(largest.Slots); largest.Keys != len(strategy.Keys) || largest.Fill[0] != share {
			t.Errorf("%s: %+v, want %d keys", strategy.Name, largest, len(strategy.Keys))
		}
	}
}

func TestHashDescriptionNamesEachStrategy(t *testing.T) {
	for _, strategy := range packtest.Strategies() {
		for _, mode := range []format.Case{format.Exact, format.ASCII, format.Unicode} {
			topics := anatomy.Topics(packtest.Tables(packtest.Open(t, packtest.List(t, mode, strategy.Keys...), cpu.Portable)))
			facts := topics[slices.IndexFunc(topics, func(topic anatomy.Topic) bool { return topic.Name == "hash" })].Facts
			if said := hashFactLines(facts); !strings.Contains(said, strategy.Says) {
				t.Errorf("%s, %v: the builder picked\n%swant %q", strategy.Name, mode, said, strategy.Says)
			}
		}
	}
}

// Describing a pack must stay in bounds on whatever the loader lets through.
func TestDescribingAHashWithAnyByteChanged(t *testing.T) {
	if testing.Short() {
		t.Skip("loads thousands of packs")
	}
	loaded := 0
	for _, strategy := range packtest.Strategies() {
		good, text := packtest.List(t, format.Exact, strategy.Keys...), []byte(strategy.Keys[0])
		_, fields := section.Salvage(good)
		for _, field := range fields {
			for at := field.Offset - 4; strings.HasPrefix(field.Section, "hash") && at < field.Offset+min(field.Size, 64); at++ {
				for _, mask := range []byte{1, 0xf0} {
					data := bytes.Clone(good)
					data[at] ^= mask
					section.Seal(data)
					if pack, err := loader.FromBytes(data); err == nil {
						p := packtest.Tables(pack)
						anatomy.Topics(p)
						anatomy.Occupancies(&p.Hash, 4)
						anatomy.ExplainLookup(&p.Dictionary, text)
						anatomy.ExplainLongest(&p.Dictionary, text)
						loaded++
					}
				}
			}
		}
	}
	if loaded == 0 {
		t.Error("no changed pack loaded, so none was described")
	}
}

func hashFactLines(facts []anatomy.Fact) string {
	var lines strings.Builder
	for _, fact := range facts {
		fmt.Fprintf(&lines, "%s: %s\n", fact.Name, fact.Value)
	}
	return lines.String()
}
