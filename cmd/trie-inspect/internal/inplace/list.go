package inplace

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

// file is a file to edit.
type file struct {
	name string
	// walked is set if it was only found in a directory, and not named.
	walked   bool
	affected bool
}

// list returns the files that the names stand for, without what is in a .git that
// is not named. A file comes once however many names lead to it, since a second
// edit would replace the first one's replacements. Names that cannot be read stay
// in, for the scan to report.
func list(names []string) (files []*file, _ error) {
	seen := map[string]*file{}
	for _, name := range names {
		root := resolve(name)
		for source := range input.Walk([]string{name}, withoutGit{}) {
			if source.Stream {
				return nil, named(name, errors.New("only regular files can be rewritten in place"))
			}
			// A walk follows no links, so this is the file's one true path.
			path := filepath.Join(root, strings.TrimPrefix(source.Name, name))
			if earlier := seen[path]; earlier != nil {
				earlier.walked = earlier.walked && source.Walked
				continue
			}
			seen[path] = &file{name: source.Name, walked: source.Walked}
			files = append(files, seen[path])
		}
	}
	return files, nil
}

// withoutGit keeps a walk out of git's own files, which an edit would corrupt.
type withoutGit struct{}

func (f withoutGit) Enter(string, []fs.DirEntry) (input.Filter, error) { return f, nil }

func (withoutGit) Keeps(entry fs.DirEntry) bool { return entry.Name() != ".git" }

// resolve returns an absolute path without links, or else the name.
func resolve(name string) string {
	path, err := filepath.EvalSymlinks(name)
	if err != nil {
		return name
	}
	if filepath.IsAbs(path) {
		return path
	}
	// The working directory may be known by a link too.
	directory, err := os.Getwd()
	if err != nil {
		return path
	}
	if direct, err := filepath.EvalSymlinks(directory); err == nil {
		directory = direct
	}
	return filepath.Join(directory, path)
}
