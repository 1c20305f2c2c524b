package input

import (
	"io/fs"
	"os"
)

// An entry is an [fs.DirEntry] that has its whole path at hand.
type entry struct {
	path string
	// name is where the name starts in the path.
	name int
	mode fs.FileMode
}

func (e *entry) Name() string               { return e.path[e.name:] }
func (e *entry) IsDir() bool                { return e.mode.IsDir() }
func (e *entry) Type() fs.FileMode          { return e.mode }
func (e *entry) Info() (fs.FileInfo, error) { return os.Lstat(e.path) }

// list is [os.ReadDir]. Prefix is what the paths of the entries start with.
func list(r *root, directory, prefix string) ([]fs.DirEntry, error) {
	found, ok := r.list(prefix)
	if !ok {
		return os.ReadDir(directory)
	}
	entries := make([]fs.DirEntry, len(found))
	for i := range found {
		entries[i] = &found[i]
	}
	return entries, nil
}

func pathOf(prefix string, listed fs.DirEntry) string {
	if e, ok := listed.(*entry); ok {
		return e.path
	}
	return prefix + listed.Name()
}
