package cli

import (
	"errors"
	"os"
	"testing"
)

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestOutputKeepsTheVerdictOfAClosedPipe(t *testing.T) {
	closed, full := writeToClosedPipe(t), errors.New("disk full")
	files, stream := []string{t.TempDir(), "output.go"}, []string{"output.go", os.DevNull}
	for _, c := range []struct {
		name          string
		fault         error
		inputs        []string
		undecided     bool
		write, result error
	}{
		{"a known verdict stops the scan", closed, files, false, closed, nil},
		{"and the scan of a stream", closed, stream, false, closed, nil},
		{"files are read on for a verdict", closed, files, true, nil, nil},
		{"a stream is not", closed, stream, true, closed, ErrReported},
		{"other errors stay", full, files, true, full, full},
	} {
		out := NewOutput(failingWriter{c.fault}, c.inputs, func() bool { return c.undecided })
		_, err := out.Write([]byte("result"))
		if result := out.Result(err); !errors.Is(err, c.write) || !errors.Is(result, c.result) {
			t.Errorf("%s: got %v and then %v, want %v and %v", c.name, err, result, c.write, c.result)
		}
	}
}

func TestAStreamThatHasEndedKeepsItsVerdict(t *testing.T) {
	out := NewOutput(failingWriter{writeToClosedPipe(t)}, []string{os.DevNull}, func() bool { return true })
	out.Ended(os.DevNull)
	if _, err := out.Write([]byte("0\n")); err != nil {
		t.Errorf("got %v, want the count to be dropped", err)
	}
}
