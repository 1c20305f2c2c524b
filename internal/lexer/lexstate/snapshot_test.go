package lexstate

import (
	"testing"

	"github.com/triepack/triepack/internal/section/lexer"
)

func TestASnapshotFitsOnlyALexerThatHasAllItNames(t *testing.T) {
	s := State{Previous: 2}
	s.Switch(lexer.Action{Push: 1 + 3})
	s.enqueue(4, []byte("END"))
	snapshot := s.AppendSnapshot(nil)
	for _, c := range []struct {
		classes      uint16
		modes, rules int
		want         bool
	}{{3, 4, 5, true}, {2, 4, 5, false}, {3, 3, 5, false}, {3, 4, 4, false}, {0, 0, 0, false}} {
		rules := lexer.Stateful{PreviousCount: c.classes, Modes: make([]lexer.Mode, c.modes), Actions: make([]lexer.Action, c.rules)}
		if got := Fits(snapshot, &lexer.Lexer{Stateful: rules}); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
