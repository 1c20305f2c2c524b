package cli

import (
	"io"
	"os"
	"slices"
	"sync"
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
	ended     sync.Map // its keys are the inputs that have been read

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

// Ended notes that an input has been read, and so can't keep the command running.
func (o *Output) Ended(input string) { o.ended.Store(input, true) }

// Write fails when the command should stop. Calls must not overlap.
func (o *Output) Write(p []byte) (int, error) {
	if o.closed == nil {
		n, err := o.w.Write(p)
		if !IsClosedPipe(err) {
			return n, err
		}
		o.closed, o.endless = err, slices.ContainsFunc(o.inputs, o.mayNeverEnd)
	}
	if o.undecided() && !o.endless {
		return len(p), nil
	}
	return 0, o.closed
}

// Result takes the error that the scan ended with, and returns the command's. It
// is nil if only the pipe was closed and the verdict stands. It is never the pipe's
// own error, which a caller could take for harmless.
func (o *Output) Result(err error) error {
	switch {
	case !IsClosedPipe(err):
		return err
	case o.undecided():
		return ErrReported
	}
	return nil
}

func (o *Output) mayNeverEnd(name string) bool {
	if _, ended := o.ended.Load(name); ended {
		return false
	}
	info, err := os.Stat(name)
	if name == "-" {
		info, err = os.Stdin.Stat()
	}
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}
