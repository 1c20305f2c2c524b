//go:build linux

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func TestGrepPrintsEachLineOfAPipeAtOnce(t *testing.T) {
	p := start(t, "grep", "-n", "-A1", "-e", "cat")
	p.send("a c")
	p.send("at\n")
	p.expect(p.stdout, "1:a cat\n")
	p.send("context\n")
	p.expect(p.stdout, "2-context\n")
	p.send(strings.Repeat("so much that helpers read too\n", 40_000) + "cat\n")
	p.expect(p.stdout, "--\n")
	p.expect(p.stdout, "40003:cat\n")
	p.finish(0)
}

func TestGrepDoesNotWaitForInputThatItDoesNotNeed(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	if err := unix.Mkfifo(fifo, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"-q"}, {"-m1"}, {"-l"}, {"-q", "-", fifo}} {
		p := start(t, append([]string{"grep", "-e", "cat"}, args...)...)
		p.send(strings.Repeat("so much that helpers could read too\n", 30_000) + "cat\n")
		if err := p.cmd.Wait(); err != nil { // Standard input is still open.
			t.Errorf("%q: %v", args, err)
		}
	}
}

func TestGrepFollowsAWatchedPack(t *testing.T) {
	path := listFile(t, "cat")
	p := start(t, "grep", "--watch", "-n", path)
	p.send("dog\ncat\n")
	p.expect(p.stdout, "2:cat\n")
	deploy(t, path, packtest.List(t, format.Exact, "dog"))
	p.expect(p.stderr, "reloaded")
	p.send("cat\ndog\n")
	p.expect(p.stdout, "4:dog\n")
	p.finish(0)
}

func TestGrepReportsAPackThatIsCutShort(t *testing.T) {
	path := listFile(t, "cat")
	p := start(t, "grep", path)
	p.send("cat\n")
	p.expect(p.stdout, "cat\n")
	if err := os.Truncate(path, 0); err != nil {
		t.Fatal(err)
	}
	p.send("cat\n")
	p.expect(p.stderr, "cut short")
	p.finish(2)
}

func TestGrepIsUnharmedByWhatATreeHolds(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile("late-nul", "cat 1\n"+strings.Repeat(".\n", pieces.Bytes)+"\x00\ncat 2\n")
	writeFile("text", "cat 3\n")
	for _, err := range []error{unix.Mkfifo("fifo", 0o600), unix.Mkfifo(".ignore", 0o600), os.Symlink(".", "loop"), os.Symlink("text", "link")} {
		if err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	cmd := command(t, "grep", "-e", "cat", ".")
	output := must(os.Create("z-output"))
	defer output.Close()
	cmd.Stdout, cmd.Stderr = output, &stderr
	if err := cmd.Run(); err != nil || !strings.Contains(stderr.String(), "late-nul: the search ended early") {
		t.Errorf("got %v, %q", err, &stderr)
	}
	if got := string(must(os.ReadFile("z-output"))); got != "./late-nul:cat 1\n./text:cat 3\n" {
		t.Errorf("got %q", got)
	}
}

func TestGrepReportsAnUnreadableFileInATree(t *testing.T) {
	t.Chdir(t.TempDir())
	// Permissions would not stop root, but a path that is too long stops anyone.
	deep := strings.Repeat(strings.Repeat("d", 199)+"/", 20)
	root := must(os.OpenRoot("."))
	defer root.Close()
	if err := root.MkdirAll(deep, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := root.WriteFile(deep+strings.Repeat("f", 200), []byte("cat\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	writeFile("text", "cat\n")
	if got := ourGrep("-re", "cat"); got != (outcome{stdout: "text:cat\n", status: 2}) {
		t.Errorf("got %+v", got)
	}
}

func TestGrepLetsNoTextControlTheTerminal(t *testing.T) {
	text := deploy(t, filepath.Join(t.TempDir(), "\a"), []byte("\x1b[2J\tcat\r\n"))
	shown := onTerminal(t, []string{"GREP_COLORS=ne:fn=:se="}, "grep", "-H", "-e", "cat", text)
	if want := `\x07:\x1b[2J` + "\t\x1b[01;31mcat\x1b[m\r\r\n"; !strings.HasSuffix(shown, want) {
		t.Errorf("got %q, want it to end in %q", shown, want)
	}
}
