package live

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

// readAll returns the segments of source, for a pack that changes whenever
// changed says so.
func readAll(t rapid.TB, source io.Reader, changed func() bool) []string {
	var stale bool
	segments := newSegments(source, func() bool {
		stale = stale || changed()
		return stale
	})
	var all []string
	for more := true; more; more = segments.next() {
		stale = false
		segment, err := io.ReadAll(segments)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, string(segment))
		sofar := strings.Join(all, "")
		if segments.offset != int64(len(sofar)) || segments.lines != int64(strings.Count(sofar, "\n")) {
			t.Fatalf("offset %d and %d lines after %q", segments.offset, segments.lines, sofar)
		}
	}
	return all
}

func TestALineThatHasBegunKeepsItsVersion(t *testing.T) {
	source := io.MultiReader(strings.NewReader("one\ntw"), strings.NewReader("o\nthree\nfour"))
	reads := 0
	got := readAll(t, source, func() bool { reads++; return reads == 2 })
	if want := []string{"one\ntwo\n", "three\nfour"}; !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

func TestSegmentsTileTheStreamWithWholeLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		reads := rapid.SliceOf(rapid.StringMatching(`[ab\n]{1,6}`)).Draw(t, "reads")
		changes := rapid.SliceOf(rapid.IntRange(0, 20)).Draw(t, "changes")
		var readers []io.Reader
		for _, read := range reads {
			readers = append(readers, strings.NewReader(read))
		}
		calls := 0
		got := readAll(t, iotest.DataErrReader(io.MultiReader(readers...)), func() bool {
			calls++
			return slices.Contains(changes, calls)
		})
		if strings.Join(got, "") != strings.Join(reads, "") {
			t.Fatalf("got %q", got)
		}
		for _, segment := range got[:len(got)-1] {
			if segment != "" && !strings.HasSuffix(segment, "\n") {
				t.Fatalf("%q ends inside a line", segment)
			}
		}
	})
}
