//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// startOnTerminal starts trie-inspect with its output on a new terminal, and
// returns the side from which to read what that shows.
func startOnTerminal(t *testing.T, environment []string, args ...string) (*exec.Cmd, *os.File) {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skipf("no terminals here: %v", err)
	}
	t.Cleanup(func() { screen.Close() })
	if err := unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprint("/dev/pts/", must(unix.IoctlGetUint32(int(screen.Fd()), unix.TIOCGPTN)))
	terminal := must(os.OpenFile(name, os.O_RDWR|unix.O_NOCTTY, 0))
	defer terminal.Close()
	cmd := command(t, args...)
	cmd.Stdout, cmd.Stderr = terminal, terminal
	cmd.Env = append(append(os.Environ(), "TERM=xterm", "NO_COLOR="), environment...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return cmd, screen
}

func shownUntilExit(cmd *exec.Cmd, screen io.Reader) string {
	shown, _ := io.ReadAll(screen) // A terminal ends with an error.
	_ = cmd.Wait()                 // The scripts test the statuses.
	return string(shown)
}

func onTerminal(t *testing.T, environment []string, args ...string) string {
	return shownUntilExit(startOnTerminal(t, environment, args...))
}

func TestALongScanShowsABarAndErasesIt(t *testing.T) {
	// A file that is all holes takes no space, and lasts until it is cut short.
	endless := deploy(t, filepath.Join(t.TempDir(), "holes"), nil)
	if err := os.Truncate(endless, 1<<40); err != nil {
		t.Skipf("no sparse files here: %v", err)
	}
	cmd, screen := startOnTerminal(t, nil, "find", "--count", listFile(t, "cat"), endless)
	shown := bufio.NewReader(screen)
	for !strings.Contains(must(shown.ReadString('%')), "scanning") {
	}
	if err := os.Truncate(endless, 0); err != nil {
		t.Fatal(err)
	}
	if rest := shownUntilExit(cmd, shown); !strings.HasSuffix(rest, " \r0\r\n") {
		t.Errorf("the count is not on a clean line: %q", rest)
	}
}

func TestColourIsForTerminalsThatWantIt(t *testing.T) {
	args := []string{"find", listFile(t, "package"), "main.go"}
	if shown := onTerminal(t, nil, args...); !strings.Contains(shown, "\x1b[1;31mpackage\x1b[0m") {
		t.Errorf("no colour in %q", shown)
	}
	if shown := onTerminal(t, []string{"NO_COLOR=1"}, args...); !strings.Contains(shown, ":1: package\r\n") {
		t.Errorf("under NO_COLOR, got %q", shown)
	}
}

func TestNoVerbLetsTextControlTheTerminal(t *testing.T) {
	const hostile = "\x1b[2J\u009b\a\u202e"
	path, other := listFile(t, hostile), listFile(t, "other")
	text := deploy(t, filepath.Join(t.TempDir(), hostile), []byte(hostile+"\n"))
	for _, args := range [][]string{
		{"find", path, text}, {"find", path, text, "--json"}, {"find", path, text + "-missing"},
		{"lex", path, text}, {"replace", other, text, "--with=x"}, {"lookup", path, hostile},
		{"keys", path}, {"dump", path}, {"diff", path, other}, {"explain", path, hostile},
		{"graph", path}, {"report", path}, {"verify", text},
	} {
		shown := onTerminal(t, []string{"NO_COLOR=1"}, args...)
		if strings.ContainsAny(shown, "\x1b\u009b\a\u202e") || !strings.Contains(shown, "1b[2J") {
			t.Errorf("%q showed %.500q", args, shown)
		}
	}
}
