package report

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/keytree"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func open(t *testing.T, data []byte) *section.Pack {
	return packtest.Tables(packtest.Open(t, data, cpu.Portable))
}

func render(t *testing.T, name string, p *section.Pack) []byte {
	t.Helper()
	var page bytes.Buffer
	if err := Write(&page, name, p, keytree.Root(p, "")); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

// shownKeys counts the keys that a node shows or owns up to hiding.
func shownKeys(n *node) int {
	count := n.Hidden
	if n.IsKey {
		count++
	}
	for _, child := range n.Children {
		count += shownKeys(child)
	}
	return count
}

func TestThePageStaysSmallAndAccountsForEveryKey(t *testing.T) {
	for name, c := range map[string]struct {
		count int
		key   func(i int) string
	}{
		"many":    {20_000, func(i int) string { return fmt.Sprint(i * 7919) }},
		"wide":    {5_000, func(i int) string { return string(rune(0x4e00 + i)) }},
		"deep":    {600, func(i int) string { return strings.Repeat("a", i+1) }},
		"escaped": {3_000, func(i int) string { return fmt.Sprint(i, strings.Repeat(`"`, 100)) }},
	} {
		keys := make([]string, c.count)
		for i := range keys {
			keys[i] = c.key(i)
		}
		p := open(t, packtest.List(t, format.Exact, keys...))
		tree := growTree(&p.Keys, keytree.Root(p, ""))
		if size := len(render(t, name, p)); size > 700<<10 || !tree.Partial || shownKeys(tree.Root) != c.count {
			t.Errorf("%s: %d bytes, partial %t, %d of %d keys", name, size, tree.Partial, shownKeys(tree.Root), c.count)
		}
	}
}

func TestTheMapGivesEachSectionItsShare(t *testing.T) {
	p := open(t, packtest.List(t, format.Unicode, "Alpha", "beta"))
	sections := anatomy.SectionsOf(p)
	shares := map[string]float64{}
	for _, row := range mapBytes(sections, len(p.Bytes)) {
		for _, piece := range row.Pieces {
			shares[piece.Section] += piece.Width / mapRows
			if piece.Left+piece.Width > 100.001 {
				t.Errorf("%s runs out of its row", anatomy.Path(piece.Field))
			}
		}
	}
	for _, section := range sections {
		if section.Name != anatomy.Framing && math.Abs(shares[section.Name]-section.Share) > 0.1 {
			t.Errorf("%s covers %.2f%% of the map, and %.2f%% of the file", section.Name, shares[section.Name], section.Share)
		}
	}
}
