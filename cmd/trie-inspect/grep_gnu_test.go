//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
)

// outcome is what a grep leaves behind. Messages differ in their wording, so
// only those that tell of a binary file's match are compared.
type outcome struct {
	stdout         string
	status, binary int
}

const binaryMessage = ": binary file matches\n"

func needGNUGrep(t *testing.T) {
	version, _ := exec.Command("grep", "--version").Output()
	var major, minor int
	// Version 3.5 changed the status of -L, and the message for binary files.
	if _, err := fmt.Sscanf(string(version), "grep (GNU grep) %d.%d", &major, &minor); err != nil || major*100+minor < 305 {
		t.Skip("needs GNU grep 3.5 or later")
	}
	t.Setenv("LC_ALL", "C")
	t.Setenv("GREP_COLORS", "")
	t.Chdir(t.TempDir())
}

func outcomeOf(cmd *exec.Cmd) outcome {
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	_ = cmd.Run() // The status tells.
	return outcome{stdout.String(), cmd.ProcessState.ExitCode(), strings.Count(stderr.String(), binaryMessage)}
}

func gnuGrep(args ...string) outcome {
	return outcomeOf(exec.Command("grep", append([]string{"-F"}, args...)...))
}

// ourGrep runs in this process, which is many times faster than starting one.
func ourGrep(args ...string) outcome {
	var stdout, stderr strings.Builder
	cmd := newGrep()
	cmd.SetArgs(args)
	cmd.SetOut(&stdout)
	cmd.SetErr(&stderr)
	cmd.SilenceErrors, cmd.SilenceUsage = true, true
	status := cli.ExitDone
	if err := cmd.Execute(); errors.Is(err, cli.ErrNegative) {
		status = cli.ExitNegative
	} else if err != nil {
		status = cli.ExitFailure
	}
	return outcome{stdout.String(), status, strings.Count(stderr.String(), binaryMessage)}
}

func wantSame(t rapid.TB, args []string, got, want outcome) {
	t.Helper()
	if got == want {
		return
	}
	same := 0
	for same < min(len(got.stdout), len(want.stdout)) && got.stdout[same] == want.stdout[same] {
		same++
	}
	from := max(same-40, 0)
	t.Fatalf("grep %q: status %d, want %d; binary matches %d, want %d; from byte %d:\n got %.200q\nwant %.200q",
		args, got.status, want.status, got.binary, want.binary, from, got.stdout[from:], want.stdout[from:])
}

func writeFile(name, content string) string {
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		panic(err)
	}
	return name
}

func drawFlags(t *rapid.T) []string {
	flags := []string{
		"-n", "-n", "-c", "-l", "-L", "-q", "-v", "-v", "-w", "-x", "-o", "-b", "-i", "-a", "-H", "-h",
		"-m0", "-m1", "-m3", "-A0", "-A1", "-A4", "-B1", "-B3", "-C0", "-C2", "--color=always", "--color=always", "--color",
	}
	return rapid.SliceOfN(rapid.SampledFrom(flags), 0, 6).Draw(t, "flags")
}

func drawText(t *rapid.T, extra ...string) string {
	parts := append([]string{"\n", "\n", "\n", "\n", "\r\n", "a", "b", "ab", "B", "x", "x", " ", "_", "\t"}, extra...)
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 0, 60).Draw(t, "text"), "")
}

func drawList(t *rapid.T) string {
	keys := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "ab", "aba", "ba", "bb", "a b", " a", "b\t", "xa", "B_"}), 0, 4)
	var list string
	for _, key := range keys.Draw(t, "keys") {
		list += key + "\n"
	}
	return writeFile("list", list)
}

func TestGrepAgreesWithGNUGrep(t *testing.T) {
	needGNUGrep(t)
	rapid.Check(t, func(t *rapid.T) {
		list, files := drawList(t), []string{}
		for i := range rapid.IntRange(1, 3).Draw(t, "files") {
			switch name := fmt.Sprint("file", i); rapid.IntRange(0, 9).Draw(t, "kind") {
			case 7:
				files = append(files, "missing")
			case 8:
				files = append(files, writeFile(name, drawText(t, "\x00")))
			case 9:
				files = append(files, writeFile(name, "\n"+drawText(t, "\xe9", "\xff")))
			default:
				files = append(files, writeFile(name, drawText(t)))
			}
		}
		colours := []string{"", "", "sl=1:cx=2:mc=4"}
		if must(os.Stat(list)).Size() > 0 { // For an empty list GNU grep turns -v around, and rv shows that.
			colours = append(colours, "rv:ne:cx=7:ms=:fn=")
		}
		_ = os.Setenv("GREP_COLORS", rapid.SampledFrom(colours).Draw(t, "colours")) //nolint:usetesting // rapid.T has no Setenv, and needGNUGrep restores it.
		for range 3 {
			args := append(append(drawFlags(t), "-f", list), files...)
			wantSame(t, args, ourGrep(args...), gnuGrep(args...))
		}
	})
}

// Lines, context and limits carry over from piece to piece, also where helpers search them.
func TestGrepAgreesWithGNUGrepWherePiecesMeet(t *testing.T) {
	needGNUGrep(t)
	rapid.Check(t, func(t *rapid.T) {
		var text []byte
		fillerLine := rapid.SampledFrom([]int{3000, 3000, 40_000, 2 * pieces.Bytes}).Draw(t, "filler line")
		filler := strings.Repeat(strings.Repeat(".", fillerLine)+"\n", pieces.Bytes/fillerLine+1)
		for i := range rapid.SampledFrom([]int{1, 2, 7}).Draw(t, "cuts") {
			busy := drawText(t)
			before := rapid.IntRange(0, len(busy)).Draw(t, "bytes before the cut")
			text = append(append(text, filler[:(i+1)*pieces.Bytes-before-len(text)]...), busy...)
		}
		args := append(drawFlags(t), "-f", drawList(t), writeFile("file", string(text)))
		wantSame(t, args, ourGrep(args...), gnuGrep(args...))
	})
}

func TestGrepPrintsLinesUntilItMeetsBinaryData(t *testing.T) {
	needGNUGrep(t)
	file := writeFile("file", strings.Repeat("a cat\nand a dog\n", pieces.Bytes/10)+"cat\x00cat\n")
	for _, flag := range []string{"-n", "-c", "-vc", "-xc", "-l", "-a", "-A1"} {
		args := []string{flag, "-e", "cat", file, file}
		wantSame(t, args, ourGrep(args...), gnuGrep(args...))
	}
}

func TestGrepTakesAVeryLongLine(t *testing.T) {
	needGNUGrep(t)
	size, flags := 100_000_000, []string{"-nobw"}
	if testing.Short() {
		size = 1_000_000
	}
	for _, flag := range append(flags, "-B1") {
		file := writeFile("file", "cat\n"+strings.Repeat(".", size)+" cat cats\ndog\ncat")
		args := []string{flag, "-e", "cat", file}
		wantSame(t, args, ourGrep(args...), gnuGrep(args...))
		size /= 20 // The line itself is printed next.
	}
}

func TestGrepReadsStandardInputAsGNUGrepDoes(t *testing.T) {
	needGNUGrep(t)
	text := strings.Repeat("a cat\nand a dog\n", 40_000) + "last cat"
	file := writeFile("file", text)
	for _, args := range [][]string{{"-nbH", "-C1"}, {"-c", "-", file, "-"}, {"-m2", "-A1", "-b"}} {
		args = append(args, "-e", "cat")
		var piped, redirected [2]outcome
		for i, grep := range [][]string{{"grep", "-F"}, {"trie-inspect", "grep"}} {
			needProcesses(t)
			cmd := exec.Command(grep[0], append(grep[1:], args...)...)
			cmd.Stdin = bytes.NewBufferString(text)
			piped[i] = outcomeOf(cmd)
			// A file is read from where the last command left it, and left where the search ended.
			script := `exec <file; read line; "$@"; head -c 30`
			redirected[i] = outcomeOf(exec.Command("sh", append(append([]string{"-c", script, "sh"}, grep...), args...)...))
		}
		wantSame(t, args, piped[1], piped[0])
		wantSame(t, args, redirected[1], redirected[0])
	}
}
