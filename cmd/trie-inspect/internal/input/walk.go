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

// Source is something to scan, or a directory that could not be listed.
type Source struct {
	// Name is what results and messages call the source.
	Name string
	// Stdin is set for standard input.
	Stdin bool
	// Walked is set for a file that was found in a directory, and not named.
	Walked bool

	err error
}

// Walk yields the named files in the order given, and for a directory the
// regular files below it, in the order of their names. As with grep -r, a link
// is followed only if it is named. No names mean standard input.
func Walk(names []string) iter.Seq[Source] {
	if len(names) == 0 {
		names = []string{stdinArgument}
	}
	return func(yield func(Source) bool) {
		for _, name := range names {
			var more bool
			switch {
			case name == stdinArgument:
				more = yield(Source{Name: stdinName, Stdin: true})
			case isDirectory(name):
				more = walkDirectory(name, yield)
			default:
				more = yield(Source{Name: name})
			}
			if !more {
				return
			}
		}
	}
}

// walkDirectory does not use filepath.WalkDir, which would not enter a named
// link, and whose cleaned paths are wrong after "link/..".
func walkDirectory(directory string, yield func(Source) bool) bool {
	entries, err := os.ReadDir(directory)
	if err != nil && !yield(Source{Name: directory, err: err}) {
		return false
	}
	if !os.IsPathSeparator(directory[len(directory)-1]) {
		directory += string(os.PathSeparator)
	}
	for _, entry := range entries {
		path := directory + entry.Name()
		if entry.IsDir() && !walkDirectory(path, yield) {
			return false
		}
		if entry.Type().IsRegular() && !yield(Source{Name: path, Walked: true}) {
			return false
		}
	}
	return true
}

func isDirectory(name string) bool {
	info, err := os.Stat(name)
	return name != stdinArgument && err == nil && info.IsDir()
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
func TotalSize(names []string) int64 {
	var total int64
	for source := range Walk(names) {
		info, err := source.stat()
		if err != nil {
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
