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
	place := streamPlace{Position: position.Position{Line: far, Column: far}, offset: far}
	if place.moveNear(stream, far+1); place.offset != far+1 || place.columnAt(far+1) != far+1 {
		t.Errorf("on the first line: %+v", place)
	}
	if place.moveNear(stream, far+4); place.offset != far+4 || place.Line != far+1 || place.columnAt(far+4) != 3 {
		t.Errorf("on the second line: %+v", place)
	}
}

func TestPlainLength(t *testing.T) {
	for stop := range 256 {
		for at := range 16 {
			text, want := []byte(strings.Repeat("\v", 16)), 16
			if text[at] = byte(stop); stop == '\n' || stop >= 0x80 {
				want = at
			}
			if got := plainLength(text); got != want {
				t.Fatalf("%q: got %d, want %d", text, got, want)
			}
		}
	}
}
