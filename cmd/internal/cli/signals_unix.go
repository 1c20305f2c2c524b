//go:build unix

package cli

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// fatalSignals are the ordinary ways to end a command.
var fatalSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}

// surviveClosedPipe turns the SIGPIPE that would kill the process into a write error.
func surviveClosedPipe() { signal.Ignore(syscall.SIGPIPE) }

// IsClosedPipe reports whether err came from writing to a pipe whose reader has gone.
func IsClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
