// Package atomicfile replaces a file so that readers, and the disk after a
// crash, hold all of the old content or all of the new.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks ends a loop of symbolic links that appears while they are followed.
const maxLinks = 255

// Write puts data at path by way of a temporary file, fsync and rename. It
// follows symbolic links, and keeps the mode and, where it may, the owner of
// the file that it replaces. A device or pipe is written to, never replaced.
func Write(path string, data []byte) error {
	err := write(path, data)
	if err == nil {
		return nil
	}
	// The name of the temporary file would only puzzle the reader.
	return &fs.PathError{Op: "write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
}

func write(path string, data []byte) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old != nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, old.Mode())
	}
	path = followLinks(path)
	dir, _ := filepath.Split(path)
	temporary := dir + ".triepack-" + rand.Text() + ".tmp"
	err = create(temporary, data, old)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return err
	}
	return syncDirectory(cmp.Or(dir, "."))
}

// followLinks returns the file that path leads to, which need not exist yet.
// Paths are not cleaned, since ".." after a link is not the lexical parent.
func followLinks(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target
		}
		path = target
	}
	return path
}

func create(path string, data []byte, old fs.FileInfo) error {
	mode := fs.FileMode(0o666) // less the umask
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old != nil {
		// Some file systems have neither owners nor modes, and that is no reason to fail.
		keepOwner(file, old)
		_ = file.Chmod(mode)
	}
	_, err = file.Write(data)
	return cmp.Or(err, file.Sync(), file.Close())
}
