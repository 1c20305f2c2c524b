package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/internal/laneadvice"
	"github.com/triepack/triepack/internal/sys/atomicfile"
	"github.com/triepack/triepack/loader"
)

// A job is what to build, and where to put it.
type job struct {
	cmd       *cobra.Command
	sources   []source
	output    string
	options   builder.Options
	caseIsSet bool
	equate    []string // paths
}

// A result is a pack that has passed the loader's checks.
type result struct {
	data      []byte
	keys      int
	firstKeys string
	slowRules []string
}

func (j *job) once() error {
	if err := j.checkOutput(); err != nil {
		return err
	}
	built, err := j.build()
	if err != nil {
		return err
	}
	return j.write(built)
}

// checkOutput refuses, before any work, an output that would destroy a source.
func (j *job) checkOutput() error {
	if j.output == standardStream {
		if cli.IsTerminal(j.cmd.OutOrStdout()) {
			return errors.New("a pack is binary, and standard output is a terminal; redirect it, or name a file with -o")
		}
		return nil
	}
	output, _ := os.Stat(j.output)
	for _, s := range j.inputs() {
		sameName := s.isFile() && samePlace(s.name, j.output)
		if sameName || output != nil && output.Mode().IsRegular() && os.SameFile(output, s.stat()) {
			return fmt.Errorf("%s: the output is also a source", j.output)
		}
	}
	switch {
	case output == nil:
	case output.IsDir():
		return fmt.Errorf("%s: the output is a directory; name a file in it", j.output)
	case output.Size() > 0 && formatOf(j.output) != "" && j.current().data == nil:
		// As after "trie-pack -o *.txt", or with source and output swapped.
		return fmt.Errorf("%s: the output looks like a source, not a pack; remove it first if it is to be replaced", j.output)
	}
	return nil
}

// build reads the sources and prints their notes and warnings.
func (j *job) build() (result, error) {
	b := builder.New(j.options)
	var warnings []string
	built, err := j.compile(b, func(warning string) { warnings = append(warnings, warning) })
	for _, note := range b.Notes() {
		cli.Notef(j.cmd, "note: %s", note)
	}
	for _, warning := range append(warnings, b.Warnings()...) {
		cli.Warnf(j.cmd, "%s", warning)
	}
	return built, err
}

func (j *job) compile(b *builder.Builder, warn func(string)) (result, error) {
	// The bar counts a step for each source, and as many again for building.
	steps := int64(len(j.sources))
	var progress *cli.Progress
	if !j.readsKeyboard() {
		progress = cli.StartProgress(j.cmd.ErrOrStderr(), "", 2*steps)
	}
	defer progress.Stop()
	if err := j.readEquate(b); err != nil {
		return result{}, err
	}
	for _, s := range j.sources {
		progress.Describe("reading " + s.name)
		if err := s.addTo(b, j.cmd.InOrStdin(), warn); err != nil {
			return result{}, err
		}
		progress.Add(1)
	}
	progress.Describe("building tables")
	data, err := b.Build()
	if err != nil {
		return result{}, err
	}
	progress.Add(steps)
	progress.Describe("checking")
	return j.check(data)
}

// readsKeyboard reports whether a bar would run through what the user is typing.
func (j *job) readsKeyboard() bool {
	return term.IsTerminal(int(os.Stdin.Fd())) &&
		slices.ContainsFunc(j.sources, func(s source) bool { return s.name == standardStream })
}

// check loads a new pack as its readers will, so that a bad one never replaces a good one.
func (j *job) check(data []byte) (result, error) {
	pack, err := loader.FromBytes(data)
	if err != nil {
		return result{}, fmt.Errorf("the new pack does not load: %w", err)
	}
	defer pack.Close()
	if j.caseIsSet && pack.Case() != j.options.Case {
		return result{}, fmt.Errorf("the dialect's case is %s, but --case is %s", pack.Case(), j.options.Case)
	}
	return result{data, pack.Len(), firstKeys(pack), laneadvice.Summary(pack.Pack)}, nil
}

// current returns the pack that is at the output now. It has no data if there is none that loads.
func (j *job) current() result {
	if info, err := os.Stat(j.output); err != nil || !info.Mode().IsRegular() {
		return result{}
	}
	data, err := os.ReadFile(j.output)
	if err != nil {
		return result{}
	}
	pack, err := loader.FromBytes(data)
	if err != nil {
		return result{}
	}
	defer pack.Close()
	return result{data: data, keys: pack.Len()}
}

func (j *job) write(built result) error {
	if j.output == standardStream {
		_, err := j.cmd.OutOrStdout().Write(built.data)
		return err
	}
	warnings, err := atomicfile.Write(j.output, built.data)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		cli.Warnf(j.cmd, "%s", warning)
	}
	cli.Notef(j.cmd, "wrote %s: %s, %d bytes", j.output, countKeys(built.keys), len(built.data))
	if built.keys > 0 {
		cli.Notef(j.cmd, "first keys: %s", built.firstKeys)
	}
	for _, line := range built.slowRules {
		cli.Notef(j.cmd, "%s", line)
	}
	return nil
}

func countKeys(n int) string {
	if n == 1 {
		return "1 key"
	}
	return fmt.Sprintf("%d keys", n)
}
