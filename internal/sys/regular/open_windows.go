package regular

import (
	"os"
	"syscall"
)

// open lets others rename over the file while it is read, which os.Open does not.
func open(path string) (*os.File, error) {
	const share = syscall.FILE_SHARE_READ | syscall.FILE_SHARE_WRITE | syscall.FILE_SHARE_DELETE
	if name, err := syscall.UTF16PtrFromString(path); err == nil {
		handle, err := syscall.CreateFile(name, syscall.GENERIC_READ, share, nil, syscall.OPEN_EXISTING, syscall.FILE_ATTRIBUTE_NORMAL, 0)
		if err == nil {
			return os.NewFile(uintptr(handle), path), nil
		}
	}
	// Package os knows about directories and long paths, and words the error.
	return os.Open(path)
}
