package validate

import (
	"fmt"

	"github.com/triepack/triepack/internal/section"
)

// checkFeatures holds the header to the tables. Otherwise an older reader, which
// goes by the bits, could give other results than this one.
func checkFeatures(pack *section.Pack) error {
	if want := pack.Features(); pack.Header.Features != want {
		return malformedScalar(pack, "", "header", fmt.Sprintf("the feature bits %#x", uint64(want)), fmt.Sprintf("%#x", uint64(pack.Header.Features)))
	}
	return nil
}
