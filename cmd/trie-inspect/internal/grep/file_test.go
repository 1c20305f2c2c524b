package grep

import (
	"errors"
	"testing"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
)

func TestALinePastTheLimitIsAnError(t *testing.T) {
	// The memory is never touched, so it costs nothing.
	f := &file{Grep: new(Grep), partial: make([]byte, maxLineBytes-1)}
	for _, data := range []string{"ab", "ab\n"} {
		if err := f.Deliver(&pieces.Piece[found]{Data: []byte(data)}); !errors.Is(err, errLongLine) {
			t.Errorf("%q: got %v", data, err)
		}
	}
}
