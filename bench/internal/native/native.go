// Package native builds and runs the peers that are written in C: re2c, gperf
// and Hyperscan. Each is compiled for this very CPU and runs as a child
// process, so the benchmark needs no cgo and can interleave their passes with
// its own.
package native

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

//go:embed c
var sources embed.FS

// Re2c starts a generated lexer for Go on the file at source. Its digest has
// Add(start, end) and Add(line, 0) for each token, comments included.
func Re2c(source string) (*Process, error) {
	return buildAndStart(func(w workshop) error {
		if _, err := w.run("re2c", "golex.re", "-o", "golex.c"); err != nil {
			return err
		}
		return w.compile("golex.c", "-o", "peer")
	}, source)
}

// Gperf starts a generated table of the lines in the file at keys, to look up
// the lines in the file at queries. Its digest has Add(index of the query, 0)
// for each hit, and its Size is the table's code and data.
func Gperf(keys, queries string) (*Process, error) {
	var buildTime time.Duration
	var size int
	p, err := buildAndStart(func(w workshop) (err error) {
		began := time.Now()
		if _, err := w.run("gperf", "-l", "-c", "-I", "--output-file=table.c", keys); err != nil {
			return err
		}
		buildTime = time.Since(began)
		if size, err = w.objectSize("table.c"); err != nil {
			return err
		}
		return w.compile("gperf.c", "-o", "peer")
	}, queries)
	if err != nil {
		return nil, err
	}
	p.BuildTime, p.Size = buildTime, size
	return p, nil
}

// HyperscanOptions vary a Hyperscan search.
type HyperscanOptions struct {
	Caseless bool // fold A-Z
	Piece    int  // scan separate pieces of this many bytes; 0 scans the text whole
}

// Hyperscan starts a search for every occurrence of the lines in the file at
// keys within the file at text. Its digest has Add(key id, end) for each.
func Hyperscan(keys, text string, options HyperscanOptions) (*Process, error) {
	caseless := "0"
	if options.Caseless {
		caseless = "1"
	}
	return buildAndStart(func(w workshop) error {
		return w.compile("hyperscan.c", "-lhs", "-o", "peer")
	}, keys, text, caseless, strconv.Itoa(options.Piece))
}

// Versions lists the native tools that are installed, with their versions.
func Versions() []string {
	var versions []string
	for _, tool := range []struct {
		name    string
		command []string
	}{
		{"gcc", []string{"gcc", "-dumpfullversion"}},
		{"re2c", []string{"re2c", "--version"}},
		{"gperf", []string{"gperf", "--version"}},
		{"Hyperscan", []string{"pkg-config", "--modversion", "libhs"}},
	} {
		out, err := exec.Command(tool.command[0], tool.command[1:]...).Output()
		firstLine, _, _ := strings.Cut(string(out), "\n")
		if words := strings.Fields(firstLine); err == nil && len(words) > 0 {
			versions = append(versions, tool.name+" "+words[len(words)-1])
		}
	}
	return versions
}

// A workshop is a temporary folder that holds the C sources.
type workshop string

// buildAndStart has build leave a program named "peer" in a new workshop, and
// starts it with args.
func buildAndStart(build func(workshop) error, args ...string) (*Process, error) {
	dir, err := os.MkdirTemp("", "triepack-peer-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	files, err := fs.Sub(sources, "c")
	if err != nil {
		return nil, err
	}
	if err := os.CopyFS(dir, files); err != nil {
		return nil, err
	}
	if err := build(workshop(dir)); err != nil {
		return nil, fmt.Errorf("%w\nthe native peers need Debian's gcc, re2c, gperf and libhyperscan-dev", err)
	}
	return start(filepath.Join(dir, "peer"), args...)
}

func (w workshop) run(name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir = string(w)
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return string(out), nil
}

func (w workshop) compile(args ...string) error {
	_, err := w.run("gcc", append([]string{"-O3", "-march=native"}, args...)...)
	return err
}

// objectSize returns the bytes of code and data that a C file compiles to.
func (w workshop) objectSize(source string) (int, error) {
	if err := w.compile("-include", "stddef.h", "-c", source, "-o", "object.o"); err != nil {
		return 0, err
	}
	out, err := w.run("size", "object.o")
	if err != nil {
		return 0, err
	}
	_, row, _ := strings.Cut(out, "\n")
	var text, data int
	if _, err := fmt.Sscan(row, &text, &data); err != nil {
		return 0, fmt.Errorf("reading the output of size: %w", err)
	}
	return text + data, nil
}
