// Package atomicfile replaces a file so that readers, and the disk after a
// crash, hold all of the old content or all of the new.
//
// The new content goes to a temporary file in the same directory. That file
// takes the old one's owner, mode, access list and extended attributes, is
// synced, and is then renamed over it. Symbolic links are followed. A device, a
// pipe or an open descriptor such as /dev/stdout is written to, never replaced.
package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks ends a loop of symbolic links that appears while they are followed.
const maxLinks = 255

// Write puts data at path. Its results are those of [File.Commit].
func Write(path string, data []byte) (warnings []string, err error) {
	file, err := Create(path)
	if err != nil {
		return nil, err
	}
	defer file.Discard()
	if _, err := file.Write(data); err != nil {
		return nil, err
	}
	return file.Commit()
}

// A File is the next content of a path. Its errors name that path.
type File struct {
	path      string
	target    string      // path, with its links followed
	old       fs.FileInfo // nil if there was no file
	file      *os.File
	temporary *temporary // nil if file is the target itself
	err       error      // of the first write that failed
}

// Create starts to replace path, which need not exist. Defer [File.Discard].
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.open(); err != nil {
		return nil, f.named(err)
	}
	return f, nil
}

func (f *File) open() (err error) {
	f.old, err = os.Stat(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	f.target = followLinks(f.path)
	if number, ok := descriptorOf(f.target); ok {
		f.file, err = duplicate(number)
		return err
	}
	mode := fs.FileMode(0o666) // less the umask
	if f.old != nil {
		if !f.old.Mode().IsRegular() {
			f.file, err = os.OpenFile(f.path, os.O_WRONLY, 0)
			return err
		}
		mode = 0o600 // until it has the old file's rights
	}
	if f.temporary, err = newTemporary(f.target, mode); err == nil {
		f.file = f.temporary.file
	}
	return err
}

// Write appends to the new content. It does not buffer. After an error, Commit
// fails too.
func (f *File) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	f.err = cmp.Or(f.err, err)
	return n, f.named(err)
}

// Written returns the temporary file, so that its content can be checked before
// Commit. It is nil for a device, a pipe or a descriptor. Do not close it.
func (f *File) Written() *os.File {
	if f.temporary == nil {
		return nil
	}
	return f.file
}

// Commit puts the new content in place. Each warning is a line for people, which
// names the path and something of the old file that could not be kept.
func (f *File) Commit() (warnings []string, err error) {
	defer f.Discard()
	switch {
	case f.err != nil:
		return nil, f.named(f.err)
	case f.temporary == nil:
		return nil, f.named(f.file.Close())
	}
	// A long write must not undo a change of rights that was made meanwhile.
	if now, err := os.Stat(f.target); err == nil {
		f.old = now
	}
	if f.old != nil {
		for _, lost := range keepMetadata(f.file, f.target, f.old) {
			warnings = append(warnings, fmt.Sprintf("%s: %v", f.path, lost))
		}
	}
	if err := f.temporary.replace(f.target); err != nil {
		return nil, f.named(err)
	}
	return warnings, f.named(syncDirectory(directoryOf(f.target)))
}

// Discard drops the new content and leaves the old. After Commit it does nothing.
func (f *File) Discard() {
	if f.temporary == nil {
		_ = f.file.Close()
		return
	}
	f.temporary.remove()
}

// named blames the path: the name of the temporary file would only puzzle the reader.
func (f *File) named(err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: f.path, Err: cause(err)}
}

func cause(err error) error { return cmp.Or(errors.Unwrap(err), err) }

// notKept describes a part of the old file's metadata that the new file lacks.
func notKept(what string, err error) error {
	return fmt.Errorf("could not keep %s: %w", what, cause(err))
}

// followLinks returns the file that path leads to, which need not exist yet.
// Paths are not cleaned, since ".." after a link is not the lexical parent.
func followLinks(path string) string {
	for range maxLinks {
		if _, ok := descriptorOf(path); ok {
			break
		}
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

// directoryOf does not clean the path either. The result ends in a separator.
func directoryOf(path string) string {
	dir, _ := filepath.Split(path)
	return cmp.Or(dir, "."+string(filepath.Separator))
}
