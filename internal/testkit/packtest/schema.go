package packtest

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/section"
)

var (
	schemaTable = regexp.MustCompile(`(?ms)^table (\w+) \{(.*?)^\}`)
	schemaField = regexp.MustCompile(`(?m)^\s+(\w+): (\[?\w+)`)
)

// MissingFields returns the path of each field that the schema in a folder
// defines and none of the packs holds, such as "keys.spelled.text".
func MissingFields(tb testing.TB, folder string, packs [][]byte) []string {
	tb.Helper()
	held := map[string]bool{"hash.short_keys.fronts": true} // Only medium keys have fronts.
	for _, data := range packs {
		_, fields := section.Salvage(data)
		for _, field := range fields {
			path := strings.TrimPrefix(field.Section+"."+field.Name, ".")
			held[path] = held[path] || field.Size > 0
		}
	}
	bodies := schemaTables(tb, folder)
	paths := schemaPaths(bodies, "Pack", "")
	if len(paths) < len(bodies) {
		tb.Fatalf("the schema's %d tables gave only the fields %q", len(bodies), paths)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return held[path] })
}

// schemaTables returns the body of each table, by name.
func schemaTables(tb testing.TB, folder string) map[string]string {
	tb.Helper()
	files, err := filepath.Glob(filepath.Join(folder, "*.fbs"))
	if err != nil || len(files) == 0 {
		tb.Skip("the schema is not at hand")
	}
	bodies := map[string]string{}
	for _, file := range files {
		schema, err := os.ReadFile(file)
		if err != nil {
			tb.Fatal(err)
		}
		for _, table := range schemaTable.FindAllStringSubmatch(string(schema), -1) {
			bodies[table[1]] = table[2]
		}
	}
	return bodies
}

// schemaPaths returns the path of each field below a table.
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
