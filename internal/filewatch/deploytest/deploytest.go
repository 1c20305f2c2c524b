// Package deploytest replaces a file in each of the ways that people and
// deployment tools do, for the tests of whatever must follow it.
package deploytest

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"
)

// gap leaves a file missing long enough for a watcher to notice.
const gap = 30 * time.Millisecond

const fileName = "live"

// A Way is one habit of replacing a file.
type Way struct {
	Name string
	// put makes dir/live hold data, for the nth time counted from 0.
	put func(tb testing.TB, dir string, n int, data []byte)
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
func (w Way) Deploy(tb testing.TB, root string, data []byte) File {
	tb.Helper()
	dir, n := filepath.Join(root, "config"), 0
	replace := func(data []byte) {
		w.put(tb, dir, n, data)
		n++
	}
	replace(data)
	return File{Name: filepath.Join(dir, fileName), Replace: replace}
}

// Write overwrites path in place, and makes its directories if need be.
func Write(tb testing.TB, path string, data []byte) {
	tb.Helper()
	must(tb, os.MkdirAll(filepath.Dir(path), 0o700))
	must(tb, os.WriteFile(path, data, 0o600))
}

// Rename replaces path in one step.
func Rename(tb testing.TB, path string, data []byte) {
	tb.Helper()
	Write(tb, path+".new", data)
	must(tb, os.Rename(path+".new", path))
}

// Link makes path a symbolic link to target in one step.
func Link(tb testing.TB, target, path string) {
	tb.Helper()
	if runtime.GOOS == "windows" {
		tb.Skip("symbolic links need a privilege on Windows")
	}
	must(tb, os.MkdirAll(filepath.Dir(path), 0o700))
	must(tb, os.Symlink(target, path+".new"))
	must(tb, os.Rename(path+".new", path))
}

func byRename(tb testing.TB, dir string, _ int, data []byte) {
	Rename(tb, filepath.Join(dir, fileName), data)
}

func byOverwrite(tb testing.TB, dir string, _ int, data []byte) {
	Write(tb, filepath.Join(dir, fileName), data)
}

func byDeleteThenCreate(tb testing.TB, dir string, n int, data []byte) {
	removeAndLinger(tb, filepath.Join(dir, fileName), n)
	byOverwrite(tb, dir, n, data)
}

func byRecreatedDirectory(tb testing.TB, dir string, n int, data []byte) {
	removeAndLinger(tb, dir, n)
	byOverwrite(tb, dir, n, data)
}

// removeAndLinger alternates between a replacement that follows at once, which
// tends to reuse the inode number, and one that leaves a gap.
func removeAndLinger(tb testing.TB, path string, n int) {
	must(tb, os.RemoveAll(path))
	if n%2 == 1 {
		time.Sleep(gap)
	}
}

// byConfigMapSwap does what the kubelet does: live leads through the link
// ..data, and only that link changes.
func byConfigMapSwap(tb testing.TB, dir string, n int, data []byte) {
	version := func(n int) string { return "..version" + strconv.Itoa(n) }
	byOverwrite(tb, filepath.Join(dir, version(n)), n, data)
	Link(tb, version(n), filepath.Join(dir, "..data"))
	if n == 0 {
		Link(tb, filepath.Join("..data", fileName), filepath.Join(dir, fileName))
	}
	must(tb, os.RemoveAll(filepath.Join(dir, version(n-1))))
}

// byDirectoryLinkSwap keeps the old releases, so nothing happens in the
// directory that held the file.
func byDirectoryLinkSwap(tb testing.TB, dir string, n int, data []byte) {
	release := dir + strconv.Itoa(n)
	byOverwrite(tb, release, n, data)
	Link(tb, release, dir)
}

func byOverwriteBehindLink(tb testing.TB, dir string, n int, data []byte) {
	byOverwrite(tb, dir+".real", n, data)
	if n == 0 {
		Link(tb, filepath.Join(dir+".real", fileName), filepath.Join(dir, fileName))
	}
}

func byRenamedDirectory(tb testing.TB, dir string, n int, data []byte) {
	byOverwrite(tb, dir+".new", n, data)
	if n > 0 {
		must(tb, os.Rename(dir, dir+strconv.Itoa(n)))
	}
	must(tb, os.Rename(dir+".new", dir))
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
