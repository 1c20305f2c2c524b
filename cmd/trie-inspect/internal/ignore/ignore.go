// Package ignore chooses the files of a tree as ripgrep does: by globs from the
// command line, then by ignore files, and then by whether they are hidden.
package ignore

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

// The kinds of ignore file. An earlier kind overrules a later one, wherever the two lie.
const (
	rgIgnore = iota
	plainIgnore
	gitIgnore
	gitExclude
	gitGlobal
	kinds
)

var fileNames = [...]string{rgIgnore: ".rgignore", plainIgnore: ".ignore", gitIgnore: ".gitignore"}

// Options are the flags that choose files.
type Options struct {
	Hidden, NoIgnore bool
	// Globs choose files, or leave them out if they start with "!". The last
	// that matches decides.
	Globs []string
}

// New returns the filter for named directories, or the error of a malformed glob.
func New(options Options) (input.Filter, error) {
	t := &tree{Options: options, global: sync.OnceValues(globalRules)}
	for _, glob := range options.Globs {
		r, ok, err := parseRule(glob)
		if err != nil {
			return nil, err
		}
		if ok {
			t.globs, t.onlyGlobbed = append(t.globs, r), t.onlyGlobbed || r.verdict == matched
		}
	}
	if current, err := os.Getwd(); err == nil {
		t.current = withSlash(current)
	}
	return &directory{tree: t}, nil
}

type tree struct {
	Options
	globs rules
	// onlyGlobbed leaves out the files that match no glob.
	onlyGlobbed bool
	current     string
	global      func() (rules, error)
}

// A layer is one ignore file, in a list from the nearest outwards.
type layer struct {
	rules rules
	// base is the length of the absolute path of the directory that it governs.
	base  int
	outer *layer
}

// A directory holds the rules for its entries. It never changes once it is made.
type directory struct {
	*tree
	// absolute has no links, and is empty above the named directories. shown is
	// from the current directory, for the globs. Both end in a slash or are empty.
	absolute, shown string
	layers          [kinds]*layer
	inRepository    bool
}

func withSlash(path string) string { return strings.TrimSuffix(filepath.ToSlash(path), "/") + "/" }

// Enter implements [input.Filter].
func (d *directory) Enter(path string, entries []fs.DirEntry) (input.Filter, error) {
	inner := *d
	var err error
	if d.absolute == "" {
		err = inner.descendTo(path)
	} else {
		inner.absolute += filepath.Base(path) + "/"
	}
	inner.shown = strings.TrimPrefix(strings.TrimPrefix(withSlash(path), d.current), "./")
	return &inner, errors.Join(err, inner.load(path, func(name string) bool {
		_, found := slices.BinarySearchFunc(entries, name, func(entry fs.DirEntry, name string) int {
			return strings.Compare(entry.Name(), name)
		})
		return found
	}))
}

// descendTo loads the rules of the directories above a named one.
func (d *directory) descendTo(path string) error {
	absolute, err := resolve(path)
	if err != nil {
		d.absolute = withSlash(path)
		return err
	}
	var above []string
	for child := absolute; filepath.Dir(child) != child; child = filepath.Dir(child) {
		above = append(above, filepath.Dir(child))
	}
	for _, parent := range slices.Backward(above) {
		d.absolute = withSlash(parent)
		err = errors.Join(err, d.load(parent, func(name string) bool {
			_, err := os.Lstat(filepath.Join(parent, name))
			return err == nil
		}))
	}
	d.absolute = withSlash(absolute)
	return err
}

// resolve follows links before it joins paths, since ".." after a link leads
// elsewhere than a cleaned path says.
func resolve(path string) (string, error) {
	path, err := filepath.EvalSymlinks(path)
	if err != nil || filepath.IsAbs(path) {
		return path, err
	}
	current, err := os.Getwd()
	if err == nil {
		current, err = filepath.EvalSymlinks(current)
	}
	return filepath.Join(current, path), err
}

// load adds the ignore files of the directory at path.
func (d *directory) load(path string, has func(name string) bool) (err error) {
	if d.NoIgnore {
		return nil
	}
	add := func(kind int, found rules, fault error) {
		if err = errors.Join(err, fault); len(found) > 0 {
			d.layers[kind] = &layer{found, len(d.absolute), d.layers[kind]}
		}
	}
	if has(".git") {
		// A repository is not bound by the rules of one around it.
		d.inRepository = true
		clear(d.layers[gitIgnore:])
		found, fault := readRules(excludeFile(d.absolute + ".git"))
		add(gitExclude, found, fault)
		found, fault = d.global()
		add(gitGlobal, found, fault)
	}
	for kind, name := range fileNames {
		if (kind != gitIgnore || d.inRepository) && has(name) {
			found, fault := readRules(withSlash(path) + name)
			add(kind, found, fault)
		}
	}
	return err
}

// Keeps implements [input.Filter].
func (d *directory) Keeps(entry fs.DirEntry) bool {
	name, isDirectory := entry.Name(), entry.IsDir()
	if len(d.globs) > 0 {
		if v := d.globs.judge(d.shown+name, isDirectory); v != unmatched || d.onlyGlobbed && !isDirectory {
			return v == matched
		}
	}
	if d.layers != [kinds]*layer{} {
		path := d.absolute + name
		for _, l := range d.layers {
			for ; l != nil; l = l.outer {
				if v := l.rules.judge(path[l.base:], isDirectory); v != unmatched {
					return v == negated
				}
			}
		}
	}
	return d.Hidden || name[0] != '.' && !hasHiddenAttribute(entry)
}
