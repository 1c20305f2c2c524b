package scan_test

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

type findCase struct {
	Why, Case, Text string
	Keys, Flags     []string
	Want            [][3]int
}

func (c *findCase) options() (options scan.FindOption) {
	for _, flag := range c.Flags {
		options |= map[string]scan.FindOption{"--words": scan.WholeWords, "--overlapping": scan.Overlapping}[flag]
	}
	return options
}

// padded returns the case's text between runs of spaces, and its matches there.
func (c *findCase) padded(before, after int) (text []byte, want []scan.Match) {
	for _, m := range c.Want {
		want = append(want, scan.Match{Key: m[0], Start: before + m[1], End: before + m[2]})
	}
	return []byte(strings.Repeat(" ", before) + c.Text + strings.Repeat(" ", after)), want
}

func eachFindCase(t *testing.T, test func(*testing.T, *findCase, findPath)) {
	lines, err := os.ReadFile("../testdata/find.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	modes := map[string]format.Case{"exact": format.Exact, "ascii": format.ASCII, "unicode": format.Unicode}
	for line := range bytes.Lines(lines) {
		var c findCase
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.Why, func(t *testing.T) {
			for _, path := range findPaths(t, packtest.List(t, modes[c.Case], c.Keys...)) {
				test(t, &c, path)
			}
		})
	}
}

func TestFindCasesAcrossBlockEdges(t *testing.T) {
	edges := []int{0, 16, 32, 64, 128, 256, 512, 768, 1024, 8192}
	if testing.Short() {
		edges = []int{0, 64}
	}
	eachFindCase(t, func(t *testing.T, c *findCase, path findPath) {
		for _, edge := range edges {
			for before := max(edge-len(c.Text), 0); before <= edge; before++ {
				for _, after := range []int{0, 200} {
					text, want := c.padded(before, after)
					if got := slices.Collect(path.Find(text, c.options())); !slices.Equal(got, want) {
						t.Fatalf("%s, between %d and %d spaces: got %v, want %v", path.name, before, after, got, want)
					}
				}
			}
		}
	})
}

func TestFindCasesCutEverywhere(t *testing.T) {
	eachFindCase(t, func(t *testing.T, c *findCase, path findPath) {
		for _, padding := range []int{0, 100} {
			text, want := c.padded(padding, padding)
			checkFind(t, path, text, c.options(), want)
			var everywhere []int
			for cut := padding; cut <= padding+len(c.Text); cut++ {
				checkFindStream(t, path, text, c.options(), want, cut)
				everywhere = append(everywhere, cut)
			}
			checkFindStream(t, path, text, c.options(), want, everywhere...)
		}
	})
}
