// Package workload makes the benchmark's input files and keeps them in a folder.
//
// The standard inputs are:
//
//	prose.txt      32 MiB of English (the GCIDE dictionary, ASCII only)
//	source.go      the Go distribution's hand-written non-test sources, concatenated
//	find-N.txt     N words of 5 or more letters, for N = 10, 100, ... 100000
//	keys-SET.txt   keys for look-up: go (its keywords), 500, 1000, or all (the whole word list)
//	queries-SET.txt  1,000,000 shuffled look-ups for each set, half of them misses
package workload

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed make.py
var script string

// A Dir is the absolute path of a folder of inputs.
type Dir string

// Open returns the folder at path, which it creates if need be.
func Open(path string) (Dir, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return Dir(path), os.MkdirAll(path, 0o755)
}

// Standard returns the path of a standard input, making them all if it is missing.
func (d Dir) Standard(name string) (string, error) {
	return d.ensure(name, func(staging string) error {
		fmt.Fprintln(os.Stderr, "making the inputs in", d)
		if out, err := exec.Command("python3", "-c", script, staging).CombinedOutput(); err != nil {
			return fmt.Errorf("%w\n%sthe inputs need Debian's python3, dict-gcide and wamerican-insane", err, out)
		}
		return nil
	})
}

// Derived returns the path of a further input, calling contents if it is missing.
func (d Dir) Derived(name string, contents func() []byte) (string, error) {
	return d.ensure(name, func(staging string) error {
		return os.WriteFile(filepath.Join(staging, name), contents(), 0o644)
	})
}

// ensure has write fill a staging folder if name is missing, and then moves the
// files in, so that an interrupted run leaves no half-written input.
func (d Dir) ensure(name string, write func(staging string) error) (string, error) {
	path := filepath.Join(string(d), name)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return path, err
	}
	staging, err := os.MkdirTemp(string(d), "staging-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(staging)
	if err := write(staging); err != nil {
		return "", fmt.Errorf("making %s: %w", name, err)
	}
	files, err := os.ReadDir(staging)
	if err != nil {
		return "", err
	}
	for _, file := range files {
		if err := os.Rename(filepath.Join(staging, file.Name()), filepath.Join(string(d), file.Name())); err != nil {
			return "", err
		}
	}
	_, err = os.Stat(path)
	return path, err
}
