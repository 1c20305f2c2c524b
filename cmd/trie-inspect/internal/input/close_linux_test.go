package input

import (
	"os"
	"testing"

	"github.com/triepack/triepack/cmd/internal/unpack"
)

func TestSpentDescriptorsAreClosedAndNoOthers(t *testing.T) {
	source := sourceOf(t, "text", unpack.None)
	source.Walked = true
	before, err := os.ReadDir("/proc/self/fd")
	if err != nil {
		t.Skip(err)
	}
	var kept []*os.File
	for i := range 10 * maxSpent {
		if got, _, err := readAll(source, Options{}); got != "text" || err != nil {
			t.Fatalf("got %q, %v", got, err)
		}
		if i%7 == 0 { // This one lies among the spent.
			file, err := os.Open(source.Name)
			if err != nil {
				t.Fatal(err)
			}
			kept = append(kept, file)
		}
	}
	for _, file := range kept {
		if err := file.Close(); err != nil {
			t.Fatal(err)
		}
	}
	if after, err := os.ReadDir("/proc/self/fd"); err != nil || len(after) >= len(before)+maxSpent {
		t.Errorf("%d descriptors are open, and were %d; %v", len(after), len(before), err)
	}
}
