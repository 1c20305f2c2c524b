package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"sync"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/unicode"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) {
	// Under the race detector, each process would otherwise sleep a second at its end.
	_ = os.Setenv("GORACE", os.Getenv("GORACE")+" atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"trie-inspect": main})
}

var tryProcess = sync.OnceValue(func() error { return exec.Command("trie-inspect", "--version").Run() })

func needProcesses(t *testing.T) {
	if errors.Is(tryProcess(), syscall.ENOEXEC) {
		t.Skip("this emulator does not follow the start of a process")
	}
}

func TestScripts(t *testing.T) {
	needProcesses(t)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "pack": pack, "bytes": writeBytes, "utf16": toUTF16, "damage": damage, "cut": cut,
		},
	})
}

// status CODE ARG... runs trie-inspect, and wants just that exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec("trie-inspect", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// pack [-case MODE] [-word-chars CLASS] OUT SOURCE... builds a pack.
func pack(ts *testscript.TestScript, _ bool, args []string) {
	var options builder.Options
	flags := flag.NewFlagSet("pack", flag.ContinueOnError)
	flags.StringVar(&options.WordChars, "word-chars", "", "")
	flags.Func("case", "", func(name string) (err error) {
		options.Case, err = format.ParseCase(name)
		return err
	})
	flags.Func("fold", "", func(list string) (err error) {
		options.Fold, err = format.ParseFold(list)
		return err
	})
	flags.StringVar(&options.Ignore, "ignore", "", "")
	equate, allow := flags.String("equate", "", ""), flags.String("allow", "", "")
	ts.Check(flags.Parse(args))
	b := builder.New(options)
	if *equate != "" {
		ts.Check(b.EquateFile(ts.MkAbs(*equate)))
	}
	if *allow != "" {
		ts.Check(b.Allow(*allow))
	}
	for _, source := range flags.Args()[1:] {
		ts.Check(b.AddFile(ts.MkAbs(source), builder.ListOptions{}))
	}
	data, err := b.Build()
	ts.Check(err)
	write(ts, flags.Arg(0), data)
}

func write(ts *testscript.TestScript, name string, data []byte) {
	ts.Check(os.WriteFile(ts.MkAbs(name), data, 0o600))
}

// bytes FILE TEXT writes text with Go's escapes.
func writeBytes(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + args[1] + `"`)
	ts.Check(err)
	write(ts, args[0], []byte(text))
}

// utf16 le|be FROM TO saves a file as UTF-16 with a byte order mark.
func toUTF16(ts *testscript.TestScript, _ bool, args []string) {
	order := map[string]unicode.Endianness{"le": unicode.LittleEndian, "be": unicode.BigEndian}[args[0]]
	text, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(ts.ReadFile(args[1]))
	ts.Check(err)
	write(ts, args[2], []byte(text))
}

// damage FILE FIELD N [seal] flips a bit in byte N of a field, sets $BAD to that
// byte's offset, and may mend the checksum.
func damage(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	_, fields := section.Salvage(data)
	n, err := strconv.Atoi(args[2])
	ts.Check(err)
	offset := fields[slices.IndexFunc(fields, func(f flat.Field) bool { return anatomy.Path(f) == args[1] })].Offset + n
	data[offset] ^= 0x20
	if len(args) > 3 {
		section.Seal(data)
	}
	ts.Setenv("BAD", strconv.Itoa(offset))
	write(ts, args[0], data)
}

// cut FILE N keeps a file's first N bytes.
func cut(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.ParseInt(args[1], 10, 64)
	ts.Check(err)
	ts.Check(os.Truncate(ts.MkAbs(args[0]), n))
}
