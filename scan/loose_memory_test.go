package scan_test

import (
	"bytes"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
)

// A match that is held open must not make a stream keep all that follows it.
func TestLooseStreamsTakeBoundedMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("searches megabytes")
	}
	const size, bound = 12 << 20, 8 << 20
	path := bestPath(t, looseList{fold: format.FoldAll, keys: []string{"ab", "ab c"}, allowed: []string{"ab d"}})
	for _, unit := range []string{"\u200b", "\u0301", " "} {
		text := io.MultiReader(strings.NewReader("ab "), bytes.NewReader(bytes.Repeat([]byte(unit), size/len(unit))))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		found := 0
		for _, err := range path.FindReader(text) {
			if found++; err != nil {
				t.Fatal(err)
			}
		}
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; found != 1 || used > bound {
			t.Errorf("%+q: %d matches and %d bytes allocated", unit, found, used)
		}
	}
}
