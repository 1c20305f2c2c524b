package format_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
)

// flatc knows only the schema, so this holds the reader's slots, names and
// layouts to it.
func TestFlatcDecodesWhatTheReaderReads(t *testing.T) {
	if _, err := exec.LookPath("flatc"); err != nil {
		t.Skip("needs flatc")
	}
	paths, err := filepath.Glob("../testdata/v*/*.trie")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no packs: %v", err)
	}
	for _, path := range paths {
		if strings.HasSuffix(path, "many-keys.trie") {
			continue // It has no field that the others lack, and is slow to print.
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			unmatched := map[string]flat.Field{}
			_, fields := section.Salvage(data)
			for _, field := range fields {
				unmatched[strings.TrimPrefix(field.Section+"."+field.Name, ".")] = field
			}
			compareTable(t, data, unmatched, "", decodeWithFlatc(t, path))
			for name := range unmatched {
				t.Errorf("flatc found no %s", name)
			}
		})
	}
}

func decodeWithFlatc(t *testing.T, path string) []byte {
	t.Helper()
	dir := t.TempDir()
	if output, err := exec.Command("flatc", "--json", "--strict-json", "-o", dir, "pack.fbs", "--", path).CombinedOutput(); err != nil {
		t.Fatalf("flatc: %v\n%s", err, output)
	}
	text, err := os.ReadFile(filepath.Join(dir, strings.TrimSuffix(filepath.Base(path), ".trie")+".json"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// compareTable compares and crosses off the fields in and below a decoded table.
func compareTable(t *testing.T, data []byte, unmatched map[string]flat.Field, path string, decoded json.RawMessage) {
	t.Helper()
	var table map[string]json.RawMessage
	if json.Unmarshal(decoded, &table) != nil {
		t.Errorf("the reader passed over %s", path)
	}
	for name, value := range table {
		name = strings.TrimPrefix(path+"."+name, ".")
		if field, ok := unmatched[name]; ok {
			compareField(t, name, field, data[field.Offset:][:field.Size], value)
			delete(unmatched, name)
		} else {
			compareTable(t, data, unmatched, name, value)
		}
	}
}

// scalars splits a value, as flatc or the reader prints it, into its numbers and
// the names of its enum values.
func scalars(text string) (found []string) {
	for part := range strings.FieldsFuncSeq(strings.ReplaceAll(text, ":", ": "), func(r rune) bool { return strings.ContainsRune(" \n,[]{}", r) }) {
		// A set of flags is several names between two quotes; the last stands for it.
		if !strings.HasSuffix(part, ":") && (strings.HasSuffix(part, `"`) || !strings.Contains(part, `"`) && !unicode.IsUpper(rune(part[0]))) {
			found = append(found, part)
		}
	}
	return found
}

func compareField(t *testing.T, name string, field flat.Field, stored []byte, decoded json.RawMessage) {
	t.Helper()
	var text string
	if json.Unmarshal(decoded, &text) == nil && strings.HasPrefix(field.Item(0), `"`) {
		if text != string(stored) {
			t.Errorf("%s: flatc has %.60q, the reader %.60q", name, text, stored)
		}
		return
	}
	var read []string
	for i := range field.Count {
		read = append(read, scalars(field.Item(i))...)
	}
	if name == "fold.loose.folds" { // The schema has a number where the reader prints names.
		read = []string{strconv.Itoa(int(stored[0]))}
	}
	want := scalars(string(decoded))
	if len(want) != len(read) {
		t.Errorf("%s: flatc has %d numbers, the reader %d", name, len(want), len(read))
		return
	}
	for i := range want {
		if isName := strings.HasSuffix(want[i], `"`); !isName && want[i] != read[i] {
			t.Errorf("%s: number %d is %s for flatc, %s for the reader", name, i, want[i], read[i])
			return
		}
	}
}
