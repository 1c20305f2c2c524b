package section_test

import (
	"testing"

	"github.com/triepack/triepack/internal/section"
)

// Released readers print these names, and packs hold these bits.
func TestFeaturesKeepTheirBitsAndNames(t *testing.T) {
	for features, want := range map[section.Features]string{
		0:                     "",
		1:                     "loose-matching",
		2:                     "allow-list",
		4:                     "lexer-state",
		section.KnownFeatures: "loose-matching,allow-list,lexer-state",
	} {
		if got := features.Names(); got != want {
			t.Errorf("the bits %#x are named %q, want %q", uint64(features), got, want)
		}
	}
}
