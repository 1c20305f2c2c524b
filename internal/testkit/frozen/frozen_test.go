package frozen_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/validate"
)

// A release has a folder of packs under testdata, and the operations that it recorded.
type release struct {
	folder  string
	packs   int
	results func(*record, *loader.Pack) map[string][]string
}

var releases = []release{
	{"v1", 31, (*record).results},
	{"v1.1", 8, (*record).resultsWithQueries},
}

// eachPack calls use with the name and bytes of each of the release's packs.
func (r release) eachPack(t *testing.T, use func(path string, data []byte)) {
	t.Helper()
	paths, err := filepath.Glob("../../../testdata/" + r.folder + "/*" + format.Extension)
	if err != nil || len(paths) != r.packs {
		t.Fatalf("%s has %d packs (%v), want %d", r.folder, len(paths), err, r.packs)
	}
	for _, path := range paths {
		use(strings.TrimSuffix(path, format.Extension), read(t, path))
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestReleasedPacksGiveTheirResults(t *testing.T) {
	for _, r := range releases {
		r.eachPack(t, func(path string, data []byte) {
			t.Run(r.folder+"/"+filepath.Base(path), func(t *testing.T) {
				var want record
				if err := json.Unmarshal(read(t, path+".json"), &want); err != nil {
					t.Fatal(err)
				}
				if err := validate.Verify(data); err != nil {
					t.Fatal(err)
				}
				packtest.EachKernel(t, data, func(t *testing.T, pack *loader.Pack) {
					if got := r.results(&want, pack); !maps.EqualFunc(got, want.Results, slices.Equal) {
						t.Errorf("got %q\nwant %q", got, want.Results)
					}
				})
			})
		})
	}
}

func TestReleasedPacksUseTheWholeFormat(t *testing.T) {
	var packs [][]byte
	var features section.Features
	cases, plans := map[format.Case]bool{}, map[hash.PlanKind]bool{}
	for _, r := range releases {
		r.eachPack(t, func(_ string, data []byte) {
			packs = append(packs, data)
			pack, _ := section.Salvage(data)
			features |= pack.Features()
			cases[pack.Fold.Case] = true
			for _, plan := range pack.Hash.Plans {
				plans[plan.Kind] = true
			}
		})
	}
	if features != section.KnownFeatures || len(cases) != int(format.Unicode)+1 || len(plans) != int(hash.Multiply)+1 {
		t.Errorf("the packs use %d case modes, %d kinds of plan, and the features %q", len(cases), len(plans), features.Names())
	}
	for _, path := range packtest.MissingFields(t, "../../../format", packs) {
		t.Errorf("no frozen pack holds %s", path)
	}
}
