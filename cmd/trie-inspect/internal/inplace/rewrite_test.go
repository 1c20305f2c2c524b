package inplace

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func oldFile(t *testing.T) *file {
	t.Helper()
	f := &file{name: filepath.Join(t.TempDir(), "log")}
	if err := os.WriteFile(f.name, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return f
}

func wantContent(t *testing.T, f *file, want string) {
	t.Helper()
	if got, err := os.ReadFile(f.name); err != nil || string(got) != want {
		t.Errorf("the file holds %.20q, %v, want %q", got, err, want)
	}
}

// writeMuch gets past every buffer.
func writeMuch(w io.Writer) error {
	_, err := io.WriteString(w, strings.Repeat("new", 100_000))
	return err
}

func TestAFailureHalfwayLeavesTheOldFile(t *testing.T) {
	f := oldFile(t)
	_, err := f.rewrite(func(w io.Writer, _ io.Reader) error { return errors.Join(writeMuch(w), io.ErrNoProgress) }, false)
	if entries, _ := os.ReadDir(filepath.Dir(f.name)); !errors.Is(err, io.ErrNoProgress) || len(entries) != 1 {
		t.Errorf("got %v, and the files %v", err, entries)
	}
	wantContent(t, f, "old")
}

func TestWhatAnotherProgramWritesMeanwhileIsNotLost(t *testing.T) {
	f := oldFile(t)
	_, err := f.rewrite(func(io.Writer, io.Reader) error { return os.WriteFile(f.name, []byte("old and more"), 0o600) }, false)
	if !errors.Is(err, errChanged) {
		t.Errorf("got %v", err)
	}
	wantContent(t, f, "old and more")
}

// The test runs itself again, as a process that is killed in the middle of a rewrite.
func TestAKillHalfwayLeavesTheOldFile(t *testing.T) {
	const variable = "TRIEPACK_TEST_REWRITE"
	if name := os.Getenv(variable); name != "" {
		_, err := (&file{name: name}).rewrite(func(w io.Writer, _ io.Reader) error {
			self, err := os.FindProcess(os.Getpid())
			if err := errors.Join(err, writeMuch(w)); err != nil {
				return err
			}
			_, _ = os.Stdout.WriteString("halfway")
			return errors.Join(self.Kill(), errors.New("survived"))
		}, false)
		t.Fatal(err)
	}
	f := oldFile(t)
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), variable+"="+f.name)
	out, err := cmd.Output()
	if _, ran := errors.AsType[*exec.ExitError](err); !ran && err != nil {
		t.Skipf("cannot start a process: %v", err)
	}
	if string(out) != "halfway" {
		t.Fatalf("the process printed %q: %v", out, err)
	}
	wantContent(t, f, "old")
}
