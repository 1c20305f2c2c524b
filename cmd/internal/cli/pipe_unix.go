//go:build unix

package cli

import (
	"errors"
	"os/signal"
	"syscall"
)

// surviveClosedPipe turns the SIGPIPE that would kill the process into a write error.
func surviveClosedPipe() { signal.Ignore(syscall.SIGPIPE) }

// IsClosedPipe reports whether err came from writing to a pipe whose reader has gone.
func IsClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
