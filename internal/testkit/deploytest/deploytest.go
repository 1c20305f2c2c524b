// Package deploytest replaces a file in each of the ways that people and
// deployment tools do, for the tests of whatever must follow it.
package deploytest

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"time"
)

// gap leaves a file missing long enough for a watcher to notice.
const gap = 30 * time.Millisecond

const fileName = "live"

// T is the part of testing.TB that is needed here.
type T interface {
	Helper()
	Fatal(args ...any)
	Skip(args ...any)
}

// A Way is one habit of replacing a file.
type Way struct {
	Name string
	// put makes dir/live hold data, for the nth time counted from 0.
	put func(t T, dir string, n int, data []byte)
}

// A File is a deployed file.
type File struct {
	Name    string
	Replace func(data []byte)
}

// Ways lists every habit.
var Ways = []Way{
	{"rename", byRename},
	{"overwrite", byOverwrite},
	{"delete then create", byDeleteThenCreate},
	{"ConfigMap", byConfigMapSwap},
	{"linked directory", byDirectoryLinkSwap},
	{"linked file", byOverwriteBehindLink},
	{"recreated directory", byRecreatedDirectory},
	{"renamed directory", byRenamedDirectory},
}

// Deploy puts the first version of a file somewhere under root.
func (w Way) Deploy(t T, root string, data []byte) File {
	t.Helper()
	dir, n := filepath.Join(root, "config"), 0
	replace := func(data []byte) {
		w.put(t, dir, n, data)
		n++
	}
	replace(data)
	return File{Name: filepath.Join(dir, fileName), Replace: replace}
}

// Write overwrites path in place, and makes its directories if need be.
func Write(t T, path string, data []byte) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, data, 0o600))
}

// Rename replaces path in one step.
func Rename(t T, path string, data []byte) {
	t.Helper()
	Write(t, path+".new", data)
	must(t, os.Rename(path+".new", path))
}

// Link makes path a symbolic link to target in one step.
func Link(t T, target, path string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("symbolic links need a privilege on Windows")
	}
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.Symlink(target, path+".new"))
	must(t, os.Rename(path+".new", path))
}

func byRename(t T, dir string, _ int, data []byte) {
	Rename(t, filepath.Join(dir, fileName), data)
}

func byOverwrite(t T, dir string, _ int, data []byte) {
	Write(t, filepath.Join(dir, fileName), data)
}

func byDeleteThenCreate(t T, dir string, n int, data []byte) {
	removeAndLinger(t, filepath.Join(dir, fileName), n)
	byOverwrite(t, dir, n, data)
}

func byRecreatedDirectory(t T, dir string, n int, data []byte) {
	removeAndLinger(t, dir, n)
	byOverwrite(t, dir, n, data)
}

// removeAndLinger alternates between a replacement that follows at once, which
// tends to reuse the inode number, and one that leaves a gap.
func removeAndLinger(t T, path string, n int) {
	must(t, os.RemoveAll(path))
	if n%2 == 1 {
		time.Sleep(gap)
	}
}

// byConfigMapSwap does what the kubelet does: live leads through the link
// ..data, and only that link changes.
func byConfigMapSwap(t T, dir string, n int, data []byte) {
	version := func(n int) string { return "..version" + strconv.Itoa(n) }
	byOverwrite(t, filepath.Join(dir, version(n)), n, data)
	Link(t, version(n), filepath.Join(dir, "..data"))
	if n == 0 {
		Link(t, filepath.Join("..data", fileName), filepath.Join(dir, fileName))
	}
	must(t, os.RemoveAll(filepath.Join(dir, version(n-1))))
}

// byDirectoryLinkSwap keeps the old releases, so nothing happens in the
// directory that held the file.
func byDirectoryLinkSwap(t T, dir string, n int, data []byte) {
	release := dir + strconv.Itoa(n)
	byOverwrite(t, release, n, data)
	Link(t, release, dir)
}

func byOverwriteBehindLink(t T, dir string, n int, data []byte) {
	byOverwrite(t, dir+".real", n, data)
	if n == 0 {
		Link(t, filepath.Join(dir+".real", fileName), filepath.Join(dir, fileName))
	}
}

func byRenamedDirectory(t T, dir string, n int, data []byte) {
	byOverwrite(t, dir+".new", n, data)
	if n > 0 {
		must(t, os.Rename(dir, dir+strconv.Itoa(n)))
	}
	must(t, os.Rename(dir+".new", dir))
}

func must(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
