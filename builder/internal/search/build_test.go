package search_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
	"github.com/triepack/triepack/validate"
)

func tablesOf(data []byte) string {
	pack, _ := section.Salvage(data)
	f, names := &pack.Filter, []string(nil)
	for name, present := range map[string]bool{
		"prefilter": f.Present(),
		"table":     f.Backward.HasTable(),
		"array":     len(f.Backward.Units) > 0,
		"links":     len(f.Links.Shorter) > 0,
		"forward":   f.Forward.Present(),
	} {
		if present {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestAListCarriesOnlyTheAutomataThatItNeeds(t *testing.T) {
	var hosts []string
	for n := range 50_000 {
		hosts = append(hosts, fmt.Sprintf("%x.tracker.example.com", n*7919))
	}
	run := strings.Repeat("a", 100) + "b"
	for _, c := range []struct {
		name string
		mode format.Case
		keys []string
		want string
	}{
		{"rare words", format.ASCII, []string{"quartz", "jukebox", "wizard"}, "prefilter"},
		{"Unicode folding", format.Unicode, []string{"quartz", "jukebox", "wizard"}, "prefilter table"},
		{"short keys", format.Exact, []string{"he", "she", "his", "hers"}, "links prefilter table"},
		{"a run that passes", format.Exact, []string{"quartz", "-----"}, "prefilter table"},
		{"many classes", format.Exact, append(packtest.WideKeys(), "he"), "array prefilter"},
		{"a key that overlaps itself", format.Exact, []string{run}, "forward prefilter table"},
		{"a large list", format.Exact, hosts, "prefilter"},
		{"a large list with such a key", format.Exact, append(hosts[:len(hosts):len(hosts)], run), "array forward prefilter"},
	} {
		data := packtest.List(t, c.mode, c.keys...)
		if got := tablesOf(data); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLookupOnlyLeavesOutEveryTableAndChangesNoAnswer(t *testing.T) {
	for _, list := range packtest.HostileLists() {
		keys := list.Keys[:min(len(list.Keys), 40)]
		full, bare := packtest.List(t, list.Case, keys...), packtest.LookupOnly(t, list.Case, keys...)
		if tables := tablesOf(bare); tables != "" || len(bare) >= len(full) {
			t.Errorf("%s: %d bytes against %d, with the tables %q", list.Name, len(bare), len(full), tables)
		}
		if err := validate.Verify(bare); err != nil {
			t.Errorf("%s: %v", list.Name, err)
		}
		text := []byte(strings.Repeat(list.Text, 300/len(list.Text)+1)[:300] + " " + keys[0])
		fast, slow := packtest.Open(t, full, cpu.Portable), packtest.Open(t, bare, cpu.Portable)
		for _, option := range []scan.FindOption{0, scan.WholeWords, scan.Overlapping, scan.FirstListed} {
			if got, want := slices.Collect(slow.Find(text, option)), slices.Collect(fast.Find(text, option)); len(want) == 0 || !slices.Equal(got, want) {
				t.Errorf("%s, option %d: %d matches, and %d with the tables", list.Name, option, len(got), len(want))
			}
		}
	}
}
