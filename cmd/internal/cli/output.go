package cli

import (
	"io"
	"os"
	"slices"
)

// Output is the standard output of a command that scans input, and holds the rule
// for a closed pipe: say nothing, and keep the verdict.
//
// If the verdict is known when the reader goes, the command stops. If the rest
// of the input could still change it, the command reads on and prints no more.
// But a stream may never end, so there it stops, and fails for want of a verdict.
type Output struct {
	w         io.Writer
	inputs    []string
	undecided func() bool

	closed  error // the write error that showed the pipe to be closed
	endless bool  // set with closed
}

// NewOutput wraps w. The inputs are the FILE arguments, where none or "-" means
// standard input. undecided reports whether more input could change the exit
// status. It is called from Write, and is nil if any output settles the status.
func NewOutput(w io.Writer, inputs []string, undecided func() bool) *Output {
	if len(inputs) == 0 {
		inputs = []string{"-"}
	}
	if undecided == nil {
		undecided = func() bool { return false }
	}
	return &Output{w: w, inputs: inputs, undecided: undecided}
}

// Write fails when the command should stop. Calls must not overlap.
func (o *Output) Write(p []byte) (int, error) {
	if o.closed == nil {
		n, err := o.w.Write(p)
		if !IsClosedPipe(err) {
			return n, err
		}
		o.closed, o.endless = err, slices.ContainsFunc(o.inputs, isStream)
	}
	if o.undecided() && !o.endless {
		return len(p), nil
	}
	return 0, o.closed
}

// Result takes the error that the scan ended with, and returns the command's. It
// is nil if only the pipe was closed and the verdict stands.
func (o *Output) Result(err error) error {
	if IsClosedPipe(err) && !o.undecided() {
		return nil
	}
	return err
}

func isStream(name string) bool {
	info, err := os.Stat(name)
	if name == "-" {
		info, err = os.Stdin.Stat()
	}
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}
