//go:build !unix

package cli

import (
	"errors"
	"os"
	"runtime"
	"syscall"
)

// What Windows reports in place of EPIPE.
const (
	errBrokenPipe = syscall.Errno(109)
	errNoData     = syscall.Errno(232)
)

// fatalSignals are the ordinary ways to end a command.
var fatalSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

// surviveClosedPipe has nothing to do where there is no SIGPIPE.
func surviveClosedPipe() {}

// IsClosedPipe reports whether err came from writing to a pipe whose reader has gone.
func IsClosedPipe(err error) bool {
	if runtime.GOOS == "windows" && (errors.Is(err, errBrokenPipe) || errors.Is(err, errNoData)) {
		return true
	}
	return errors.Is(err, syscall.EPIPE)
}
