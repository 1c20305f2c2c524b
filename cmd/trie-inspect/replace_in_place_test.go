//go:build linux

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/triepack/triepack/cmd/internal/unpack"
)

func compressed(f unpack.Format, text string) []byte {
	var packed bytes.Buffer
	w := must(f.NewWriter(&packed))
	must(io.WriteString(w, text))
	must(0, w.Close())
	return packed.Bytes()
}

// maskInPlace returns the exit status and messages of a run with the key "secret".
func maskInPlace(t *testing.T, args ...string) (int, string) {
	cmd := command(t, append([]string{"replace", listFile(t, "secret"), "--mask", "*", "--in-place"}, args...)...)
	messages, _ := cmd.CombinedOutput()
	return cmd.ProcessState.ExitCode(), string(messages)
}

func TestInPlaceKeepsCompressionModeAndLinks(t *testing.T) {
	dir, formats := t.TempDir(), []unpack.Format{unpack.None, unpack.Gzip, unpack.Zstd, unpack.Bzip2, unpack.XZ}
	for _, f := range formats {
		must(0, os.Chmod(deploy(t, filepath.Join(dir, f.String()), compressed(f, "pw=secret\n")), 0o751))
	}
	link := filepath.Join(t.TempDir(), "link")
	must(0, os.Symlink(filepath.Join(dir, unpack.Gzip.String()), link))
	if status, messages := maskInPlace(t, link, dir); status != 0 || messages != "" {
		t.Fatalf("exit status %d: %s", status, messages)
	}
	for _, f := range formats {
		path := filepath.Join(dir, f.String())
		r := must(unpack.NewReader(bytes.NewReader(must(os.ReadFile(path)))))
		if text, mode := string(must(io.ReadAll(r))), must(os.Stat(path)).Mode(); text != "pw=******\n" || r.Format != f || mode != 0o751 {
			t.Errorf("%v became %v with mode %v: %q", f, r.Format, mode, text)
		}
	}
	if _, err := os.Readlink(link); err != nil {
		t.Errorf("the link was replaced: %v", err)
	}
}

func TestInPlaceLeavesAloneWhatItCannotOrNeedNotRewrite(t *testing.T) {
	dir, long := t.TempDir(), "secret"+strings.Repeat("and so on\n", 30_000)
	whole := compressed(unpack.Gzip, long)
	files := map[string][]byte{"cut.gz": whole[:len(whole)-5], "late-nul": []byte(long + "\x00"), "no-match": []byte("public\n")}
	before := map[string]os.FileInfo{}
	for name, data := range files {
		before[name] = must(os.Stat(deploy(t, filepath.Join(dir, name), data)))
	}
	status, messages := maskInPlace(t, dir)
	if status != 2 || !strings.Contains(messages, "cut.gz: the gzip data is cut short") || !strings.Contains(messages, "late-nul: has a match, but is binary") {
		t.Errorf("exit status %d: %s", status, messages)
	}
	for _, entry := range must(os.ReadDir(dir)) {
		name := entry.Name()
		if path := filepath.Join(dir, name); !os.SameFile(before[name], must(os.Stat(path))) || !bytes.Equal(must(os.ReadFile(path)), files[name]) {
			t.Errorf("%s was written", name)
		}
	}
}

func TestASignalLeavesEachFileOldOrNew(t *testing.T) {
	const count, lines = 30, 20_000
	old, masked := strings.Repeat("pw=secret\n", lines), strings.Repeat("pw=******\n", lines)
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, os.Kill} {
		dir, paths := t.TempDir(), make([]string, count)
		for i := range paths {
			paths[i] = deploy(t, filepath.Join(dir, fmt.Sprintf("%02d.log", i)), []byte(old))
		}
		first := must(os.Stat(paths[0]))
		cmd := command(t, "replace", listFile(t, "secret"), "--mask", "*", "--in-place", dir)
		must(0, cmd.Start())
		// Once the first file is new, the next ones are being written.
		for deadline := time.Now().Add(patience); os.SameFile(first, must(os.Stat(paths[0]))); time.Sleep(100 * time.Microsecond) {
			if time.Now().After(deadline) {
				t.Fatal("the first file was never rewritten")
			}
		}
		must(0, cmd.Process.Signal(signal))
		_ = cmd.Wait() // It may have finished before the signal came.
		for _, path := range paths {
			if text := string(must(os.ReadFile(path))); text != old && text != masked {
				t.Errorf("%v: %s is neither old nor new, and has %d bytes", signal, path, len(text))
			}
		}
		if entries := must(os.ReadDir(dir)); len(entries) != count && signal != os.Kill {
			t.Errorf("%v: a temporary file was left: %v", signal, entries)
		}
	}
}

func TestInPlaceRefusesAPipe(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(0, syscall.Mkfifo(pipe, 0o600))
	if status, messages := maskInPlace(t, pipe); status != 2 || !strings.Contains(messages, "pipe: only regular files") {
		t.Errorf("exit status %d: %s", status, messages)
	}
}
