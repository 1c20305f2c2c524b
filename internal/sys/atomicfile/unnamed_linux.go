package atomicfile

import (
	"fmt"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// unnamedFlag is a variable so that tests can take the way of other systems.
var unnamedFlag = unix.O_TMPFILE

// createUnnamed makes a file in dir that vanishes unless link names it. That
// takes a file system that has such files, and /proc.
func createUnnamed(dir string, mode fs.FileMode) (*os.File, bool) {
	file, err := os.OpenFile(dir, os.O_RDWR|unnamedFlag, mode)
	if err != nil {
		return nil, false
	}
	if _, err := os.Stat(procName(file)); err != nil {
		_ = file.Close()
		return nil, false
	}
	return file, true
}

func link(file *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, procName(file), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}

func procName(file *os.File) string { return fmt.Sprintf("/proc/self/fd/%d", file.Fd()) }
