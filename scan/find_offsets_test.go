package scan

import (
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// The benchmark sends 5 GiB through a real pipe. This starts a stream that far in.
func TestFindOffsetsPastFourGiB(t *testing.T) {
	const far = 5 << 30
	stream := newStream(new(section.Pack), strings.NewReader("a\nb key"), search.Mode{})
	defer stream.Close()
	stream.Offset = far
	stream.Read()
	place := streamPlace{position.Position{Line: far, Column: far}, far}
	if m := place.describe(stream, search.Match{Start: 1, End: 2}); m.Start != far+1 || m.Column != far+1 {
		t.Errorf("on the first line: %+v", m)
	}
	if m := place.describe(stream, search.Match{Start: 4, End: 7}); m.End != far+7 || m.Line != far+1 || m.Column != 3 {
		t.Errorf("on the second line: %+v", m)
	}
}
