//go:build unix

package regular

import (
	"os"
	"syscall"
)

// open does not wait for a named pipe's writer.
func open(path string) (*os.File, error) { return os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) }
