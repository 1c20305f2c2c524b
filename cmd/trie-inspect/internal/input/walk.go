// Package input finds the files to scan, and reads them as UTF-8.
package input

import (
	"errors"
	"io/fs"
	"iter"
	"os"
)

const (
	// stdinArgument stands for standard input among the FILE arguments.
	stdinArgument = "-"
	stdinName     = "<stdin>"
)

// CurrentDirectory is a name that is walked as "." is, but without "./" before its files.
const CurrentDirectory = "\x00."

// Source is something to scan, or a directory with which something is wrong.
type Source struct {
	// Name is what results and messages call the source.
	Name string
	// Stdin is set for standard input.
	Stdin bool
	// Stream is set for standard input and for what is no regular file. To open
	// or read it may block.
	Stream bool
	// Walked is set for a file that was found in a directory, and not named.
	Walked bool
	// Warning is a fault in a directory's ignore files. There is nothing to read.
	Warning error

	err  error
	root *root // of the walk, if it has one
}

// Argument returns the source's name as it stands among the FILE arguments.
func (s Source) Argument() string {
	if s.Stdin {
		return stdinArgument
	}
	return s.Name
}

// A Filter chooses among the entries of a directory.
type Filter interface {
	// Enter returns the filter for a directory that was kept or named, whose
	// entries are sorted by name. The filter is good even with an error.
	Enter(path string, entries []fs.DirEntry) (Filter, error)
	// Keeps reports whether to scan a file, or to enter a directory.
	Keeps(entry fs.DirEntry) bool
}

// Walk yields the named files in the order given, and for a directory the
// regular files below it, in the order of their names. As with grep -r, a link
// is followed only if it is named. No names mean standard input, and a nil
// filter keeps everything.
func Walk(names []string, filter Filter) iter.Seq[Source] {
	if len(names) == 0 {
		names = []string{stdinArgument}
	}
	return func(yield func(Source) bool) {
		for _, name := range names {
			if !walkName(name, filter, yield) {
				return
			}
		}
	}
}

func walkName(name string, filter Filter, yield func(Source) bool) bool {
	switch name {
	case stdinArgument:
		return yield(Source{Name: stdinName, Stdin: true, Stream: true})
	case CurrentDirectory:
		return walkDirectory(openRoot(".", ""), ".", "", filter, yield)
	}
	info, err := os.Stat(name)
	if err != nil || !info.IsDir() {
		return yield(Source{Name: name, Stream: err == nil && !info.Mode().IsRegular()})
	}
	prefix := name
	if !os.IsPathSeparator(name[len(name)-1]) {
		prefix += string(os.PathSeparator)
	}
	return walkDirectory(openRoot(name, prefix), name, prefix, filter, yield)
}

// walkDirectory puts prefix before the names of the entries. It does not use
// filepath.WalkDir, which would not enter a named link, and whose cleaned paths
// are wrong after "link/..".
func walkDirectory(r *root, directory, prefix string, filter Filter, yield func(Source) bool) bool {
	entries, err := list(r, directory, prefix)
	if err != nil && !yield(Source{Name: directory, err: err}) {
		return false
	}
	if filter != nil && len(entries) > 0 {
		if filter, err = filter.Enter(directory, entries); err != nil && !yield(Source{Name: directory, Warning: err}) {
			return false
		}
	}
	for _, entry := range entries {
		if filter != nil && !filter.Keeps(entry) {
			continue
		}
		path := pathOf(prefix, entry)
		if entry.IsDir() && !walkDirectory(r, path, path+string(os.PathSeparator), filter, yield) {
			return false
		}
		if entry.Type().IsRegular() && !yield(Source{Name: path, Walked: true, root: r}) {
			return false
		}
	}
	return true
}

func isDirectory(name string) bool {
	info, err := os.Stat(name)
	return name == CurrentDirectory || name != stdinArgument && err == nil && info.IsDir()
}

// Several reports whether the names can stand for more than one source.
func Several(names []string) bool {
	return len(names) > 1 || len(names) == 1 && isDirectory(names[0])
}

// CheckNames refuses names that would have two jobs share standard input.
func CheckNames(names []string) error {
	seen := false
	for _, name := range names {
		if name == stdinArgument && seen {
			return errors.New("standard input (-) is named twice, but can be read only once")
		}
		seen = seen || name == stdinArgument
	}
	return nil
}

// TotalSize returns the number of bytes to scan, or -1 if a pipe hides it.
func TotalSize(names []string, filter Filter) int64 {
	var total int64
	for source := range Walk(names, filter) {
		info, err := source.stat()
		if err != nil || info.IsDir() {
			continue // The scan reports it.
		}
		if !info.Mode().IsRegular() {
			return -1
		}
		total += info.Size()
	}
	return total
}

func (s Source) stat() (fs.FileInfo, error) {
	if s.Stdin {
		return os.Stdin.Stat()
	}
	return os.Stat(s.Name)
}
