//go:build unix

package regular

import "syscall"

// withoutWaiting keeps the open of a named pipe from waiting for a writer.
const withoutWaiting = syscall.O_NONBLOCK
