//go:build !unix

package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// file is an open source.
type file struct {
	*os.File
	info    fs.FileInfo
	regular bool
}

func (f *file) open(s Source, _ fs.FileInfo) (err error) {
	*f = file{File: os.Stdin}
	if !s.Stdin {
		if f.File, err = os.Open(s.Name); err != nil {
			return err
		}
	}
	if f.info, err = f.Stat(); err != nil {
		f.close()
		return err
	}
	f.regular = f.info.Mode().IsRegular()
	return nil
}

// endsAt reports whether a read that stopped short at an offset has surely met the end.
func (f *file) endsAt(offset int64) bool { return offset == f.info.Size() }

func (f *file) close() {
	if f.File != os.Stdin {
		f.Close()
	}
}

func (f *file) is(other fs.FileInfo) bool { return os.SameFile(f.info, other) }

// readAt may read less than there is. At the end it returns 0 and no error.
func (f *file) readAt(p []byte, offset int64) (int, error) {
	n, err := f.ReadAt(p, offset)
	if errors.Is(err, io.EOF) {
		return n, nil
	}
	return n, err
}

func (f *file) seek(offset int64, whence int) (int64, error) { return f.Seek(offset, whence) }
