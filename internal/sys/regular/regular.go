// Package regular opens regular files and refuses all others, since opening or
// reading a pipe or a device may never end.
package regular

import (
	"errors"
	"io/fs"
	"os"
)

var (
	// ErrDirectory is the cause of the error for a directory.
	ErrDirectory = errors.New("is a directory")
	// ErrSpecial is the cause of the error for a pipe, socket or device.
	ErrSpecial = errors.New("not a regular file")
)

// Open opens path for reading. Its errors are of type *fs.PathError.
func Open(path string) (*os.File, fs.FileInfo, error) {
	file, err := open(path)
	if err != nil {
		return nil, nil, err
	}
	info, err := Stat(file, path)
	if err != nil {
		_ = file.Close()
		return nil, nil, err
	}
	return file, info, nil
}

// Stat describes an open file, or says why it is not a regular one.
func Stat(file fs.File, path string) (fs.FileInfo, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, &fs.PathError{Op: "open", Path: path, Err: ErrDirectory}
	case info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket|fs.ModeDevice) != 0:
		return nil, &fs.PathError{Op: "open", Path: path, Err: ErrSpecial}
	}
	return info, nil
}
