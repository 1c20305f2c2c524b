//go:build unix

package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// file is an open source. It holds a bare descriptor, since an os.File takes
// five more system calls to open, which in a tree of small files cost more than
// the search.
type file struct {
	descriptor int
	stdin      bool
	walked     bool
	regular    bool
	local      bool // opened through a root
	stat       syscall.Stat_t
}

// open opens a source, and finds out what it is unless its root vouches for it.
// Only a file that may be the output needs telling from others.
func (f *file) open(s Source, output fs.FileInfo) error {
	*f = file{descriptor: syscall.Stdin, stdin: s.Stdin, walked: s.Walked}
	if !s.Stdin {
		flags := syscall.O_RDONLY | syscall.O_CLOEXEC | syscall.O_NOCTTY
		if s.Walked {
			flags |= syscall.O_NONBLOCK // A FIFO may have taken the file's place.
		}
		var err error
		if f.descriptor, f.local = s.root.open(s.Name, flags); !f.local {
			f.descriptor, err = retry(func() (int, error) { return syscall.Open(s.Name, flags, 0) })
		}
		if err != nil {
			return &fs.PathError{Op: "open", Path: s.Name, Err: err}
		}
	}
	if f.local && (output == nil || !output.Mode().IsRegular()) {
		f.regular = true // The listing said so. If that has changed, the first read fails.
		return nil
	}
	if _, err := retry(func() (int, error) { return 0, syscall.Fstat(f.descriptor, &f.stat) }); err != nil {
		f.close()
		return &fs.PathError{Op: "stat", Path: s.Name, Err: err}
	}
	f.regular = f.stat.Mode&syscall.S_IFMT == syscall.S_IFREG
	return nil
}

// sectorBytes divides the offset at which a failing disk cuts a read short.
const sectorBytes = 512

// endsAt reports whether a read that stopped short at an offset has surely met
// the end. A size proves nothing where it differs from what came, as in /proc.
func (f *file) endsAt(offset int64) bool {
	return f.local && offset%sectorBytes != 0 || offset == f.stat.Size
}

// retry repeats a call that a signal has interrupted.
func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err == nil || !errors.Is(err, syscall.EINTR) {
			return max(n, 0), err
		}
	}
}

func (f *file) close() {
	if f.walked {
		closeSoon(f.descriptor)
	} else if !f.stdin {
		_ = syscall.Close(f.descriptor) // Nothing was written, so nothing is lost.
	}
}

func (f *file) is(other fs.FileInfo) bool {
	if other == nil {
		return false
	}
	stat, ok := other.Sys().(*syscall.Stat_t)
	return ok && stat.Dev == f.stat.Dev && stat.Ino == f.stat.Ino
}

func (f *file) Read(p []byte) (int, error) {
	if f.stdin {
		return os.Stdin.Read(p) // It copes with a descriptor that was left non-blocking.
	}
	n, err := retry(func() (int, error) { return syscall.Read(f.descriptor, p) })
	if n == 0 && len(p) > 0 && err == nil {
		return 0, io.EOF
	}
	return n, err
}

// readAt may read less than there is. At the end it returns 0 and no error.
func (f *file) readAt(p []byte, offset int64) (int, error) {
	n, err := retry(func() (int, error) { return syscall.Pread(f.descriptor, p, offset) })
	if err != nil && errors.Is(err, syscall.ESPIPE) {
		if f.local {
			return 0, errNotRegular
		}
		// Some of the kernel's own files are regular, yet can only be read in order.
		return retry(func() (int, error) { return syscall.Read(f.descriptor, p) })
	}
	return n, err
}

func (f *file) seek(offset int64, whence int) (int64, error) {
	return syscall.Seek(f.descriptor, offset, whence)
}
