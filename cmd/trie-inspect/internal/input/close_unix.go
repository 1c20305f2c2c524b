//go:build unix && !linux

package input

import "syscall"

func closeSoon(descriptor int) {
	_ = syscall.Close(descriptor) // Nothing was written, so nothing is lost.
}
