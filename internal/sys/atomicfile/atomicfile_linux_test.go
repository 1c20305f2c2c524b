package atomicfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

const nobody = 65534

// nobodyMayRead is an ACL as Linux stores it: a version, then a tag, rights and an id for each entry.
var nobodyMayRead = []byte{
	2, 0, 0, 0,
	0x01, 0, 6, 0, 0xff, 0xff, 0xff, 0xff, // user::rw-
	0x02, 0, 4, 0, 0xfe, 0xff, 0, 0, // user:65534:r--
	0x04, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, // group::---
	0x10, 0, 4, 0, 0xff, 0xff, 0xff, 0xff, // mask::r--
	0x20, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, // other::---
}

func setAttribute(t *testing.T, path, name string, value []byte) {
	t.Helper()
	if err := unix.Setxattr(path, name, value, 0); err != nil {
		t.Skipf("this file system takes no %s: %v", name, err)
	}
}

func attribute(path, name string) ([]byte, error) {
	return sized(func(buffer []byte) (int, error) { return unix.Getxattr(path, name, buffer) })
}

func TestKeepsAccessListAndAttributes(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("out", nil))
	want := map[string][]byte{accessList: nobodyMayRead, "user.origin": []byte("nightly"), "user.empty": {}}
	for name, value := range want {
		setAttribute(t, "out", name, value)
	}
	must(t, write("out", []byte("new")))
	for name, value := range want {
		if got, err := attribute("out", name); err != nil || !bytes.Equal(got, value) {
			t.Errorf("%s is %q, %v; want %q", name, got, err, value)
		}
	}
}

func TestOnlyANewFileInheritsAnAccessList(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("old", nil))
	setAttribute(t, ".", "system.posix_acl_default", nobodyMayRead)
	must(t, write("old", nil), write("new", nil))
	_, oldErr := attribute("old", accessList)
	if _, newErr := attribute("new", accessList); !errors.Is(oldErr, unix.ENODATA) || newErr != nil {
		t.Errorf("reading the lists gave %v for the old file and %v for the new", oldErr, newErr)
	}
}

func TestKeepsTheOwnerOrSaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("out", nil), os.Chmod(".", 0o777))
	if err := os.Chown("out", 1, 2); err != nil {
		t.Skipf("giving a file away takes a privilege: %v", err)
	}
	wantFile := func(owner uint32, mode fs.FileMode) {
		t.Helper()
		info, err := os.Stat("out")
		must(t, err)
		if got := info.Sys().(*syscall.Stat_t).Uid; got != owner || info.Mode() != mode {
			t.Errorf("owner %d and mode %v, want %d and %v", got, info.Mode(), owner, mode)
		}
	}
	must(t, os.Chmod("out", fs.ModeSetuid|0o755), write("out", []byte("new")))
	wantFile(1, fs.ModeSetuid|0o755)

	result := make(chan error)
	go func() {
		runtime.LockOSThread() // The thread acts as an ordinary user, and ends with the goroutine.
		result <- errors.Join(unix.Setfsuid(nobody), write("out", []byte("newer")))
	}()
	if err := <-result; err == nil || !strings.Contains(err.Error(), "out: could not keep the owner 1: operation not permitted") {
		t.Errorf("got %v", err)
	}
	wantFile(nobody, 0o755)
	wantContent(t, "out", "newer")
}

func TestNamedTemporaryFilesAreRemoved(t *testing.T) {
	t.Chdir(t.TempDir())
	unnamedFlag = 0
	defer func() { unnamedFlag = unix.O_TMPFILE }()
	must(t, write("out", []byte("old")))
	abandon := func(*File) {
		Abandon()
		pending.Unlock()
	}
	for _, end := range []func(*File){(*File).Discard, abandon} {
		file, err := Create("out")
		must(t, err)
		if info, err := os.Stat(file.temporary.name); err != nil || info.Mode() != 0o600 {
			t.Fatalf("the temporary file is %v, %v", info, err)
		}
		end(file)
		wantContent(t, "out", "old")
		wantOnlyOneFile(t)
	}
}
