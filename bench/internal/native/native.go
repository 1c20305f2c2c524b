// Package native builds and runs the peers that are programs of their own, such as
// re2c, gperf, Hyperscan and Rust's aho-corasick. Those in C and Rust are compiled for
// this very CPU. Each runs as a child process, so the benchmark needs no cgo and can
// interleave their passes with its own.
package native

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

//go:embed c
var sources embed.FS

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

var versionNumber = regexp.MustCompile(`\d+(\.\d+)+`)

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
		{"rustc", []string{"rustc", "--version"}},
		{"aho-corasick", []string{"dpkg-query", "--show", "librust-aho-corasick-dev"}},
		{"ripgrep", []string{"rg", "--version"}},
		{"GNU grep", []string{"grep", "--version"}},
	} {
		out, err := exec.Command(tool.command[0], tool.command[1:]...).Output()
		if version := versionNumber.Find(out); err == nil && version != nil {
			versions = append(versions, tool.name+" "+string(version))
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
