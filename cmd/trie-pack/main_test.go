package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/internal/keyline"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"trie-pack": main}) }

func TestScripts(t *testing.T) {
	if testing.Short() {
		t.Skip("the scripts start processes, which an emulator may not follow")
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"fails": fails, "holds": holds, "words": words, "save": save,
			"watch": watch, "logs": logs, "unread": unread,
		},
	})
}

// fails PATTERN ARG... expects trie-pack to exit with status 2 and one matching error.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	exit, _ := errors.AsType[*exec.ExitError](ts.Exec("trie-pack", args[1:]...))
	if exit == nil || exit.ExitCode() != cli.ExitFailure || ts.ReadFile("stdout") != "" ||
		!regexp.MustCompile(`^trie-pack: error: .*`+args[0]+`.*\n$`).MatchString(ts.ReadFile("stderr")) {
		ts.Fatalf("got %v, want status 2 and an error that matches %#q", exit, args[0])
	}
}

func openPack(ts *testscript.TestScript, name string) *loader.Pack {
	pack, err := loader.FromBytes([]byte(ts.ReadFile(name)))
	ts.Check(err)
	ts.Defer(func() { pack.Close() })
	return pack
}

func unquote(ts *testscript.TestScript, escaped string) []byte {
	text, err := strconv.Unquote(`"` + escaped + `"`)
	ts.Check(err)
	return []byte(text)
}

// holds PACK TEXT compares a pack's printed keys with a text that has Go's escapes.
func holds(ts *testscript.TestScript, _ bool, args []string) {
	pack := openPack(ts, args[0])
	var lines []byte
	for id := range pack.Len() {
		value, hasValue := pack.AppendValue(nil, id)
		lines = keyline.Append(lines, pack.AppendKey(nil, id), value, hasValue)
	}
	if !bytes.Equal(lines, unquote(ts, args[1])) {
		ts.Fatalf("%s holds %q", args[0], lines)
	}
}

// words PACK TEXT expects a whole-word match.
func words(ts *testscript.TestScript, negated bool, args []string) {
	if openPack(ts, args[0]).Contains([]byte(args[1]), scan.WholeWords) == negated {
		ts.Fatalf("a match in %q: got %v", args[1], negated)
	}
}

// save FILE TEXT overwrites a file in place with a text that has Go's escapes.
func save(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), unquote(ts, args[1]), 0o600))
}

func command(ts *testscript.TestScript, args []string) *exec.Cmd {
	cmd := exec.Command("trie-pack", args...)
	cmd.Dir = ts.MkAbs(".")
	return cmd
}

// watch ARG... runs trie-pack --watch until the script ends, when an interrupt
// must end it with status 0. Its messages go to the file "log".
func watch(ts *testscript.TestScript, _ bool, args []string) {
	log, err := os.Create(ts.MkAbs("log"))
	ts.Check(err)
	defer log.Close()
	cmd := command(ts, append(args, "--watch"))
	cmd.Stderr = log
	ts.Check(cmd.Start())
	ts.Defer(func() {
		ts.Check(cmd.Process.Signal(os.Interrupt))
		ts.Check(cmd.Wait())
	})
}

// logs PATTERN waits for a message from watch that is later than the last one awaited.
func logs(ts *testscript.TestScript, _ bool, args []string) {
	seen, _ := strconv.Atoi(ts.Getenv("LOG_SEEN"))
	pattern := regexp.MustCompile(args[0])
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if match := pattern.FindStringIndex(ts.ReadFile("log")[seen:]); match != nil {
			ts.Setenv("LOG_SEEN", strconv.Itoa(seen+match[1]))
			return
		}
	}
	ts.Fatalf("no match in %q", ts.ReadFile("log")[seen:])
}

// unread ARG... expects trie-pack to fail quietly when nothing reads its output.
func unread(ts *testscript.TestScript, _ bool, args []string) {
	r, w, err := os.Pipe()
	ts.Check(err)
	defer w.Close()
	r.Close()
	var stderr bytes.Buffer
	cmd := command(ts, args)
	cmd.Stdout, cmd.Stderr = w, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != cli.ExitFailure || stderr.Len() > 0 {
		ts.Fatalf("got %v and %q", err, &stderr)
	}
}
