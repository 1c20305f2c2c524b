package anatomy

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func TestDescribeFilter(t *testing.T) {
	for want, data := range map[string][]byte{
		// The root, and e eh ehs, s si sih, sr sre sreh.
		`backward .* a full table of 10 states for 6 byte classes, in 416 bytes.*links .* in 64 bytes`: packtest.List(t, format.Exact, "he", "she", "his", "hers"),
		`backward .* a double array of \d+ units`:                                                      packtest.List(t, format.Exact, append(packtest.WideKeys(), "he")...),
		`forward .* a double array .* 3 byte classes`:                                                  packtest.List(t, format.Exact, strings.Repeat("a", 40)+"b"),
		`^\[\{tables none, [^{]*$`:                                                                     packtest.LookupOnly(t, format.Exact, "he", "she"),
	} {
		pack, _ := section.Salvage(data)
		if got := fmt.Sprint(describeFilter(&pack.Filter)); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
