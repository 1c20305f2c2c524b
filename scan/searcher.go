package scan

import (
	"io"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// searcher and stream are what every operation that finds keys runs on.
type (
	searcher = search.Searcher
	stream   = search.Stream
)

func newStream(_ *section.Pack, r io.Reader, mode search.Mode) *stream {
	return search.NewStream(r, mode)
}
