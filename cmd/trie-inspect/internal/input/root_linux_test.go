package input

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func rootOf(t *testing.T, directory string) *root {
	r := openRoot(directory, directory+"/")
	if r == nil {
		t.Skip("needs openat2 and a local file system")
	}
	return r
}

func TestARootListsWhatReadDirDoes(t *testing.T) {
	directory := t.TempDir()
	err := errors.Join(os.Mkdir(directory+"/sub", 0o700), os.Symlink("sub", directory+"/link"), unix.Mkfifo(directory+"/fifo", 0o600))
	for i := range 300 { // So many take several reads.
		err = errors.Join(err, os.WriteFile(fmt.Sprint(directory, "/.", strings.Repeat("\xff", i%250), i), nil, 0o600))
	}
	want, readErr := os.ReadDir(directory)
	if err = errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	r := rootOf(t, directory)
	got, ok := r.list(directory + "/")
	if !ok || !slices.EqualFunc(got, want, func(got entry, want fs.DirEntry) bool {
		return got.Name() == want.Name() && got.path == directory+"/"+want.Name() &&
			got.IsDir() == want.IsDir() && got.Type().IsRegular() == want.Type().IsRegular()
	}) {
		t.Errorf("got %v, %t; want %v", got, ok, want)
	}
	if _, ok := r.list(directory + "/link/"); ok {
		t.Error("a link was followed")
	}
}

func TestAFileOfARootIsReadWhole(t *testing.T) {
	directory := t.TempDir()
	source := Source{Name: filepath.Join(directory, "text"), Walked: true, root: rootOf(t, directory)}
	for _, size := range []int{0, 1, sectorBytes, sectorBytes + 1, HeadBytes - 1, HeadBytes, HeadBytes + 1} {
		want := strings.Repeat("a", size)
		if err := os.WriteFile(source.Name, []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, _, err := readAll(source, Options{}); got != want || err != nil {
			t.Errorf("%d bytes: got %d, %v", size, len(got), err)
		}
	}
	output, _ := os.Stat(source.Name)
	if _, _, err := readAll(source, Options{Output: output}); !errors.Is(err, ErrIsOutput) {
		t.Errorf("as the output: got %v", err)
	}
	if err := errors.Join(os.Remove(source.Name), unix.Mkfifo(source.Name, 0o600)); err != nil {
		t.Fatal(err)
	}
	if _, _, err := readAll(source, Options{}); !errors.Is(err, errNotRegular) {
		t.Errorf("as a FIFO: got %v", err)
	}
}

// The files of /proc come in short reads.
func TestARootEndsAtItsFileSystem(t *testing.T) {
	if _, err := os.Stat("/proc/version"); err != nil {
		t.Skip(err)
	}
	if openRoot("/proc", "/proc/") != nil {
		t.Error("/proc is taken for a local file system")
	}
	if _, ok := openRoot("/", "/").open("/proc/version", unix.O_RDONLY); ok {
		t.Error("a mount point was crossed")
	}
}
