package filewatch

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// maxLinks ends the walk of a loop of symbolic links. It is Linux's own limit.
const maxLinks = 40

// Anchor returns a path to the same file that holds after the working
// directory changes, or path itself if that directory is unknown.
func Anchor(path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	if runtime.GOOS == "windows" {
		if abs, err := filepath.Abs(path); err == nil {
			return abs
		}
	} else if dir, err := os.Getwd(); err == nil {
		// filepath.Abs would cancel "link/..", which the kernel does not.
		return strings.TrimSuffix(dir, "/") + "/" + path
	}
	return path
}

// trail lists the directory entries that decide which file path names: each
// symbolic link on the way, then the file or else the first entry that is
// missing. The directories in the results hold no links.
func trail(path string) []string {
	entries, _ := walk(path)
	return entries
}

// Resolve returns one spelling for all the paths to a place, which need not
// exist: absolute, and without links as far as it does.
func Resolve(path string) string {
	entries, rest := walk(Anchor(path))
	return filepath.Join(entries[len(entries)-1], filepath.Join(rest...))
}

// walk returns the trail of path, and the names that lie beyond its end.
func walk(path string) (entries, rest []string) {
	at, rest := enter(".", path)
	for len(rest) > 0 && len(entries) < maxLinks {
		entry := filepath.Join(at, rest[0])
		rest = rest[1:]
		info, err := os.Lstat(entry)
		if err != nil {
			return append(entries, entry), rest
		}
		if info.Mode()&fs.ModeSymlink == 0 {
			at = entry
			if !info.IsDir() {
				break
			}
			continue
		}
		entries = append(entries, entry)
		target, err := os.Readlink(entry)
		if err != nil {
			return entries, rest
		}
		var detour []string
		at, detour = enter(at, target)
		rest = append(detour, rest...)
	}
	return append(entries, at), rest
}

// enter splits path, met in the directory dir, into where its walk begins and
// the names to follow from there.
func enter(dir, path string) (from string, names []string) {
	if filepath.IsAbs(path) {
		volume := filepath.VolumeName(path)
		dir, path = volume+string(filepath.Separator), path[len(volume):]
	}
	return dir, strings.FieldsFunc(filepath.ToSlash(path), func(r rune) bool { return r == '/' })
}
