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

const version1Packs = 30

// eachPack calls use with the name and bytes of each version 1 pack.
func eachPack(t *testing.T, use func(path string, data []byte)) {
	t.Helper()
	paths, err := filepath.Glob("../../../testdata/v1/*" + format.Extension)
	if err != nil || len(paths) != version1Packs {
		t.Fatalf("found %d packs (%v), want %d", len(paths), err, version1Packs)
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

func TestVersion1PacksGiveTheirResults(t *testing.T) {
	eachPack(t, func(path string, data []byte) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var want record
			if err := json.Unmarshal(read(t, path+".json"), &want); err != nil {
				t.Fatal(err)
			}
			if err := validate.Verify(data); err != nil {
				t.Fatal(err)
			}
			packtest.EachKernel(t, data, func(t *testing.T, pack *loader.Pack) {
				if got := want.results(pack); !maps.EqualFunc(got, want.Results, slices.Equal) {
					t.Errorf("got %q\nwant %q", got, want.Results)
				}
			})
		})
	})
}

func TestVersion1PacksUseTheWholeFormat(t *testing.T) {
	fields, cases, plans := map[string]bool{}, map[format.Case]bool{}, map[hash.PlanKind]bool{}
	eachPack(t, func(_ string, data []byte) {
		pack, stored := section.Salvage(data)
		cases[pack.Fold.Case] = true
		for _, plan := range pack.Hash.Plans {
			plans[plan.Kind] = true
		}
		for _, field := range stored {
			fields[field.Section+"."+field.Name] = true
		}
	})
	// Version 1 has no use for feature_names, or for the fronts of short keys.
	const version1Fields, version1Cases, version1Plans = 77, 3, 6
	if len(fields) != version1Fields || len(cases) != version1Cases || len(plans) != version1Plans {
		t.Errorf("the packs use %d case modes, %d kinds of plan, and %d fields: %v", len(cases), len(plans), len(fields), slices.Sorted(maps.Keys(fields)))
	}
}
