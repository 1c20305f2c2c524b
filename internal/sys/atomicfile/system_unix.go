//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// descriptorOf recognises a name such as /dev/fd/1, to which /dev/stdout leads.
func descriptorOf(path string) (number int, ok bool) {
	number, err := strconv.Atoi(filepath.Base(path))
	if err != nil {
		return 0, false
	}
	dir, err := filepath.EvalSymlinks(directoryOf(path))
	own, _ := filepath.EvalSymlinks("/proc/self/fd")
	return number, err == nil && (dir == "/dev/fd" || dir == own)
}

// duplicate shares the descriptor's offset, so that what the shell has already
// put in the file stays. Opening its name anew would not.
func duplicate(number int) (*os.File, error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	second, err := unix.Dup(number)
	if err != nil {
		return nil, err
	}
	unix.CloseOnExec(second)
	return os.NewFile(uintptr(second), ""), nil
}

func rename(from, to string) error { return os.Rename(from, to) }

// syncDirectory makes a rename last, where the directory can be read and synced.
func syncDirectory(path string) error {
	dir, err := os.Open(path)
	if err == nil {
		defer dir.Close()
		err = dir.Sync()
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
