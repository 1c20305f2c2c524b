//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// write takes a warning for an error.
func write(path string, data []byte) error {
	warnings, err := Write(path, data)
	if len(warnings) > 0 {
		return errors.New(strings.Join(warnings, "\n"))
	}
	return err
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func wantOnlyOneFile(t *testing.T) {
	t.Helper()
	if entries, err := os.ReadDir("."); err != nil || len(entries) != 1 {
		t.Errorf("the directory holds %v, %v", entries, err)
	}
}

func TestReplacesWithoutDisturbingReaders(t *testing.T) {
	t.Chdir(t.TempDir())
	name := strings.Repeat("n", 255)
	must(t, write(name, []byte("old")), os.Chmod(name, 0o662))
	reader, err := os.Open(name)
	must(t, err, write(name, []byte("new")))
	defer reader.Close()
	old, readErr := io.ReadAll(reader)
	info, err := os.Stat(name)
	must(t, readErr, err)
	if string(old) != "old" || info.Mode() != 0o662 {
		t.Errorf("the reader sees %q, and the mode is %v", old, info.Mode())
	}
	wantContent(t, name, "new")
	wantOnlyOneFile(t)
}

func TestFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o700), os.Symlink("a/b", "dir"), os.Symlink("../target", "a/b/link"))
	for _, content := range []string{"created", "replaced"} {
		must(t, write("dir/link", []byte(content)))
		wantContent(t, "a/target", content)
	}
}

func TestWritesIntoAPipe(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, unix.Mkfifo("pipe", 0o600))
	written := make(chan error)
	go func() { written <- write("pipe", []byte("data")) }()
	wantContent(t, "pipe", "data")
	must(t, <-written)
}

func TestErrorNamesTheDestination(t *testing.T) {
	t.Chdir(t.TempDir())
	err := write("missing/out", nil)
	if !errors.Is(err, fs.ErrNotExist) || err.Error() != "write missing/out: no such file or directory" {
		t.Errorf("got %v", err)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	var limit unix.Rlimit
	must(t, write("out", []byte("old")), unix.Getrlimit(unix.RLIMIT_FSIZE, &limit))
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	err := write("out", make([]byte, 2<<20))
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &limit))
	if !errors.Is(err, unix.EFBIG) {
		t.Errorf("got %v, want %v", err, unix.EFBIG)
	}
	wantContent(t, "out", "old")
	wantOnlyOneFile(t)
}

func TestNothingChangesBeforeCommit(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("out", []byte("old")))
	for _, want := range []string{"old", "new"} {
		file, err := Create("out")
		must(t, err)
		_, err = fmt.Fprint(file, "new")
		must(t, err)
		wantContent(t, "out", "old")
		if want == "new" {
			_, err = file.Commit()
			must(t, err)
		}
		file.Discard()
		wantContent(t, "out", want)
		wantOnlyOneFile(t)
	}
}

func TestADescriptorIsWrittenWhereItStands(t *testing.T) {
	t.Chdir(t.TempDir())
	out, err := os.Create("out")
	must(t, err)
	defer out.Close()
	_, err = out.WriteString("before ")
	must(t, err, os.Symlink(fmt.Sprint("/dev/fd/", out.Fd()), "stdout"), write("stdout", []byte("data")))
	_, err = out.WriteString(" after")
	must(t, err)
	wantContent(t, "out", "before data after")
}

func TestWarnsOfHardLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("out", []byte("old")), os.Link("out", "twin"))
	if err := write("out", []byte("new")); err == nil || err.Error() != "out: its other hard links keep the old content" {
		t.Errorf("got %v", err)
	}
	wantContent(t, "out", "new")
}
