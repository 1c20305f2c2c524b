package robustness

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
)

var (
	schemaTable = regexp.MustCompile(`(?ms)^table (\w+) \{(.*?)^\}`)
	schemaField = regexp.MustCompile(`(?m)^\s+(\w+): (\[?\w+)`)
)

// schemaPaths returns the path of each field below a table, such as "keys.spelled.text".
func schemaPaths(bodies map[string]string, table, prefix string) (paths []string) {
	for _, field := range schemaField.FindAllStringSubmatch(bodies[table], -1) {
		if field[2] == table {
			// The allowed phrases are a pack again, read and checked by the same code.
			paths = append(paths, prefix+field[1]+".keys.spelled.text")
		} else if _, nested := bodies[field[2]]; nested {
			paths = append(paths, schemaPaths(bodies, field[2], prefix+field[1]+".")...)
		} else {
			paths = append(paths, prefix+field[1])
		}
	}
	return paths
}

// A field that no small sample holds would never be damaged. Add a recipe for it.
func TestSmallSamplesHoldEveryField(t *testing.T) {
	files, err := filepath.Glob("../../../format/*.fbs")
	if err != nil || len(files) == 0 {
		t.Skip("the schema is not at hand")
	}
	bodies := map[string]string{}
	for _, file := range files {
		schema, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, table := range schemaTable.FindAllStringSubmatch(string(schema), -1) {
			bodies[table[1]] = table[2]
		}
	}
	held := map[string]bool{
		".feature_names":         true, // Only a later release writes it.
		"hash.short_keys.fronts": true, // Only medium keys have fronts.
	}
	for _, s := range smallSamples(t) {
		for _, field := range s.fields {
			path := field.Section + "." + field.Name
			held[path] = held[path] || field.Size > 0
		}
	}
	paths := schemaPaths(bodies, "Pack", "")
	if len(paths) < len(bodies) {
		t.Fatalf("the schema's %d tables gave only the fields %q", len(bodies), paths)
	}
	for _, path := range paths {
		if !held[path] && !held["."+path] {
			t.Errorf("no sample holds %s", path)
		}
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
