//go:build linux

package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// patience ends a process that holds its output back, so that the test fails
// instead of hanging.
const patience = time.Minute

// process is a running trie-inspect on pipes.
type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdin          io.WriteCloser
	stdoutPipe     io.ReadCloser
	stdout, stderr *bufio.Reader
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func command(t *testing.T, args ...string) *exec.Cmd {
	needProcesses(t)
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, "trie-inspect", args...)
}

func start(t *testing.T, args ...string) *process {
	t.Helper()
	cmd := command(t, args...)
	p := &process{t: t, cmd: cmd, stdin: must(cmd.StdinPipe()), stdoutPipe: must(cmd.StdoutPipe())}
	p.stdout, p.stderr = bufio.NewReader(p.stdoutPipe), bufio.NewReader(must(cmd.StderrPipe()))
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) send(text string) {
	p.t.Helper()
	if _, err := io.WriteString(p.stdin, text); err != nil {
		p.t.Fatal(err)
	}
}

// expect wants the next line of a stream to hold some text.
func (p *process) expect(stream *bufio.Reader, want string) {
	p.t.Helper()
	if line, err := stream.ReadString('\n'); !strings.Contains(line, want) {
		p.t.Fatalf("got %q, %v; want a line with %q", line, err, want)
	}
}

// finish ends the input, and wants an exit status and no more messages.
func (p *process) finish(status int) {
	p.t.Helper()
	p.stdin.Close()
	messages, _ := io.ReadAll(p.stderr)
	_ = p.cmd.Wait() // The status says the same.
	if got := p.cmd.ProcessState.ExitCode(); got != status || len(messages) > 0 {
		p.t.Fatalf("exit status %d and %q; want %d and no message", got, messages, status)
	}
}

// deploy puts data at path by rename.
func deploy(t *testing.T, path string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(path+".new", data, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+".new", path); err != nil {
		t.Fatal(err)
	}
	return path
}

func listFile(t *testing.T, keys ...string) string {
	return deploy(t, filepath.Join(t.TempDir(), "p.trie"), packtest.List(t, format.Exact, keys...))
}

func TestEachLineOfASlowPipeIsAnsweredAtOnce(t *testing.T) {
	path := listFile(t, "cat", "category of some length")
	for _, c := range []struct {
		args       []string
		line, want string
	}{
		{[]string{"find", path}, "cat\n", ":1: cat"},
		{[]string{"find", path, "--words", "--json"}, "a cat\n", `"column":3`},
		{[]string{"replace", path, "--with", "dog"}, "a cat\n", "a dog\n"},
		{[]string{"lookup", path}, "cat\n", "cat\t0"},
		{[]string{"lex", "builtin:go"}, "cat\n", `identifier "cat"`},
	} {
		p := start(t, c.args...)
		for range 3 {
			p.send(c.line)
			p.expect(p.stdout, c.want)
		}
		p.finish(0)
	}
}

func TestWatchingFindChangesVersionBetweenLines(t *testing.T) {
	path := listFile(t, "old")
	p := start(t, "find", "--watch", "--json", path)
	p.send("old new\nold ne")
	p.expect(p.stdout, `"text":"old","value":null,"start":0,`)
	p.expect(p.stdout, `"text":"old","value":null,"start":8,`)

	deploy(t, path, packtest.List(t, format.Exact, "new"))
	p.expect(p.stderr, "generation 2")
	p.send("w old\n\ufeffold new\n")
	p.expect(p.stdout, `"text":"old","value":null,"start":16,"end":19,"line":2,"column":9`)
	p.expect(p.stdout, `"text":"new","value":null,"start":27,"end":30,"line":3,"column":6`)

	deploy(t, path, []byte("half a file"))
	p.expect(p.stderr, "keeping the last good version")
	p.send("old new\n")
	p.expect(p.stdout, `"text":"new","value":null,"start":35,"end":38,"line":4,"column":5`)
	p.finish(0)
}

func TestWatchingReplaceOutlivesAnOverwrite(t *testing.T) {
	path := listFile(t, "old")
	p := start(t, "replace", "--watch", "--with", "*", path)
	p.send("old new\n")
	p.expect(p.stdout, "* new\n")
	if err := os.WriteFile(path, packtest.List(t, format.Exact, "new"), 0o600); err != nil {
		t.Fatal(err)
	}
	// The half-written file may be reported first.
	for !strings.Contains(must(p.stderr.ReadString('\n')), "generation 2") {
	}
	p.send("old new\n")
	p.expect(p.stdout, "old *\n")
	p.finish(0)
}

func TestAWriteToAMappedPackIsAPlainError(t *testing.T) {
	for name, c := range map[string]struct {
		contents []byte
		want     string
	}{
		"truncated":   {nil, "cut short while it was mapped"},
		"overwritten": {bytes.Repeat([]byte{0xee}, 1<<16), "overwritten while it was mapped"},
	} {
		for _, verb := range [][]string{{"find"}, {"replace", "--with=x"}, {"lex"}, {"lookup"}} {
			t.Run(name+" "+verb[0], func(t *testing.T) {
				path := listFile(t, "cat", "dog")
				p := start(t, append(verb, path)...)
				p.send("cat\n")
				p.expect(p.stdout, "\n")
				if err := os.WriteFile(path, c.contents, 0o600); err != nil {
					t.Fatal(err)
				}
				p.send("dog\n")
				p.stdin.Close()
				p.expect(p.stderr, path+": the pack's file was "+c.want)
				p.finish(2)
			})
		}
	}
}

func TestAMappedPackMayBeTouchedOrRenamedOver(t *testing.T) {
	for _, disturb := range []func(path string){
		func(path string) { _ = os.Chtimes(path, time.Time{}, time.Unix(1, 0)) },
		func(path string) { deploy(t, path, nil) },
	} {
		path := listFile(t, "cat")
		p := start(t, "find", path)
		for range 2 {
			p.send("cat\n")
			p.expect(p.stdout, "cat")
			disturb(path)
		}
		p.finish(0)
	}
}

func TestAClosedPipeEndsTheCommandQuietly(t *testing.T) {
	p := start(t, "find", listFile(t, "cat"))
	p.stdoutPipe.Close()
	p.send("cat\n")
	if messages := must(io.ReadAll(p.stderr)); len(messages) > 0 { // It ends though its input has not.
		t.Fatalf("got %q", messages)
	}
	p.finish(0)

	p = start(t, "dump", "builtin:postgres")
	p.stdoutPipe.Close()
	p.finish(0)
}

func TestAClosedPipeKeepsTheVerdict(t *testing.T) {
	dir, pack := t.TempDir(), listFile(t, "cat")
	none, some := deploy(t, filepath.Join(dir, "none"), []byte("dog\n")), deploy(t, filepath.Join(dir, "some"), []byte("cat\n"))
	damaged := deploy(t, filepath.Join(dir, "damaged"), must(os.ReadFile(pack))[:300])
	for _, c := range []struct {
		args   []string
		status int
	}{
		{[]string{"diff", pack, "builtin:go"}, 1},
		{[]string{"verify", pack}, 0},
		{[]string{"verify", damaged}, 1},
		{[]string{"lookup", pack, "cat", "dog"}, 1},
		{[]string{"keys", "builtin:postgres"}, 0},
		{[]string{"find", "--count", pack, none, none}, 1},
		{[]string{"find", "--count", pack, none, some}, 0},
		{[]string{"replace", "--with=x", pack, some}, 0},
		{[]string{"replace", "--mask=*", pack, some}, 0},
		{[]string{"lookup", "--fuzzy=1", pack, "cot"}, 0},
		{[]string{"lookup", "--all-prefixes", pack, "cats", "dog"}, 1},
		{[]string{"lookup", "--domain", pack, "a.cat", "a.dog"}, 1},
		{[]string{"grep", pack, some}, 0},
		{[]string{"grep", "-c", pack, none, none}, 1},
		{[]string{"grep", "-L", pack, none, some}, 0},
		{[]string{"--version"}, 0},
		{[]string{"completion", "bash"}, 0},
	} {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		r.Close()
		var stderr strings.Builder
		cmd := command(t, c.args...)
		cmd.Stdout, cmd.Stderr = w, &stderr
		_ = cmd.Run() // The status says the same.
		w.Close()
		if got := cmd.ProcessState.ExitCode(); got != c.status || stderr.Len() > 0 {
			t.Errorf("%v: status %d and %q; want %d and no message", c.args, got, &stderr, c.status)
		}
	}
}

// Words that were never read may not have been found.
func TestAClosedPipeLeavesAnOpenStreamWithoutAVerdict(t *testing.T) {
	path := listFile(t, "cat")
	for _, verb := range [][]string{{"lookup", path}, {"lookup", "--fuzzy=1", path}, {"lex", "builtin:go"}} {
		p := start(t, verb...)
		p.stdoutPipe.Close()
		p.send("cat\n")
		if messages := must(io.ReadAll(p.stderr)); len(messages) > 0 {
			t.Fatalf("%v: got %q", verb, messages)
		}
		p.finish(2)
	}
}

func TestAClosedPipeKeepsTheVerdictOfAStreamThatHasEnded(t *testing.T) {
	path := listFile(t, "cat")
	for _, verb := range [][]string{{"find", "--count"}, {"grep", "-c"}, {"grep", "-L"}} {
		p := start(t, append(verb, path)...)
		p.stdoutPipe.Close()
		p.send("dog\n")
		p.finish(1)
	}
}

func TestAFullDiskIsAFailure(t *testing.T) {
	for _, args := range [][]string{
		{"keys", "builtin:go"}, {"lex", "builtin:go", "main.go"}, {"report", "builtin:go"}, {"grep", "-e", "func", "main.go"},
		{"--help"}, {"help", "find"}, {"--version"}, {"completion", "bash"},
	} {
		cmd := command(t, args...)
		full := must(os.OpenFile("/dev/full", os.O_WRONLY, 0))
		var stderr strings.Builder
		cmd.Stdout, cmd.Stderr = full, &stderr
		_ = cmd.Run() // The status says the same.
		full.Close()
		if cmd.ProcessState.ExitCode() != 2 || strings.Count(stderr.String(), "no space left") != 1 {
			t.Errorf("%v: %v, %q", args, cmd.ProcessState, stderr.String())
		}
	}
}

// The pipe carries 5 GiB if TRIEPACK_LONG_TESTS is set.
func TestALongPipeRunsInConstantMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector's own memory would count")
	}
	const lineBytes, allowedKiB = 1 << 20, 64 << 10
	lines := int64(192)
	if os.Getenv("TRIEPACK_LONG_TESTS") != "" {
		lines = 5 << 10
	}
	p := start(t, "find", "--json", listFile(t, "needle"))
	line := strings.Repeat(".", lineBytes-len("needle\n")) + "needle\n"
	for i := range lines {
		p.send(line)
		end := (i+1)*lineBytes - 1
		p.expect(p.stdout, fmt.Sprintf(`"start":%d,"end":%d,"line":%d,"column":%d}`, end-6, end, i+1, lineBytes-6))
	}
	_, peak, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid)))), "VmHWM:")
	var peakKiB int
	if must(fmt.Sscan(peak, &peakKiB)); peakKiB > allowedKiB {
		t.Errorf("the peak is %d KiB", peakKiB)
	}
	t.Logf("peak %d KiB", peakKiB)
	p.finish(0)
}
