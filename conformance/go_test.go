package conformance

import (
	"slices"
	"strconv"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestGoDistribution(t *testing.T) {
	c := compare(t, "go")
	paths, err := lextest.GoFiles(".go")
	c.must(err)
	for i, paths := range slices.Collect(slices.Chunk(paths, 1000)) {
		c.run(strconv.Itoa(i), func(c *comparison) {
			for _, path := range paths {
				source := c.read(path)
				if want, ok := lextest.GoTokens(source); ok {
					c.check(path, source, want)
				}
			}
		})
	}
	t.Logf("%d files, with those that go/scanner refuses", len(paths))
}
