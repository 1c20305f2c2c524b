package loader

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/mapping"
	"github.com/triepack/triepack/internal/sys/regular"
)

// An Option changes how [Open] loads a file.
type Option uint8

// PrivateCopy reads the file into memory instead of mapping it. Nothing that
// happens on disk can then disturb the pack, but processes no longer share it.
const PrivateCopy Option = 1

// Open maps and validates the pack at path. It holds no file descriptor.
//
// While the pack is open its file may be deleted or replaced by rename, but
// not written in place as cp does: that changes bytes that were validated, and
// can crash the program. On Windows, and wherever the file can't be mapped,
// Open takes a [PrivateCopy].
func Open(path string, options ...Option) (*Pack, error) {
	file, info, err := regular.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if err := checkSize(info.Size()); err != nil {
		return nil, inFile(path, err)
	}
	if !slices.Contains(options, PrivateCopy) {
		if m, err := mapping.New(file, int(info.Size())); err == nil {
			pack, err := fromMapping(m)
			return pack, inFile(path, err)
		}
	}
	pack, err := fromCopy(file, info.Size())
	return pack, inFile(path, err)
}

// OpenFS validates and opens a private copy of the pack called name in fsys.
func OpenFS(fsys fs.FS, name string) (*Pack, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := regular.Stat(file, name)
	if err != nil {
		return nil, err
	}
	if err := checkSize(info.Size()); err != nil {
		return nil, inFile(name, err)
	}
	pack, err := fromCopy(file, info.Size())
	return pack, inFile(name, err)
}

func fromMapping(m *mapping.Mapping) (pack *Pack, err error) {
	err = mapping.CatchFault(func() error {
		pack, err = FromBytes(m.Bytes())
		return err
	})
	if errors.Is(err, mapping.ErrCutShort) {
		err = shrank(len(m.Bytes()))
	}
	if err != nil {
		m.Unmap()
		return nil, err
	}
	pack.mapping = m
	mapping.UnmapAfter(m, pack.handle().Tables())
	return pack, nil
}

func shrank(size int) error {
	return &format.Error{Reason: format.ErrTruncated, Section: "file",
		Expected: fmt.Sprintf("%d bytes", size), Found: "a file that shrank while it was read"}
}

// checkSize refuses a file that is too large before any of it is read.
func checkSize(size int64) error {
	if size <= format.MaxPackBytes {
		return nil
	}
	return &format.Error{Reason: format.ErrNotPack, Section: "file", Offset: format.MaxPackBytes,
		Expected: fmt.Sprintf("at most %d bytes", format.MaxPackBytes), Found: fmt.Sprint(size)}
}

// inFile adds the file's name to an error that is about its content.
func inFile(name string, err error) error {
	if _, refused := errors.AsType[*format.Error](err); refused {
		return &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return err
}
