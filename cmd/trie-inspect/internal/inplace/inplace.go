// Package inplace edits files where they lie. It first reads them all to see
// which are affected, so that the others cost no write, and then rewrites those.
// Whatever goes wrong, each file stays whole: old or new.
package inplace

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/ordered"
)

// Edit is a change to texts. Its functions are called on several goroutines at once.
type Edit struct {
	// Affects reports whether a text needs the change.
	Affects func(batch.Job) (bool, error)
	// Apply copies a text to w with the change made. Both are UTF-8, uncompressed.
	Apply func(w io.Writer, text io.Reader) error
}

// Run edits the named files and those below the named directories. It reports
// each file that fails, and goes on.
func (e Edit) Run(cmd *cobra.Command, names []string) error {
	files, err := list(names)
	if err != nil || len(files) == 0 {
		return err
	}
	affected, scanErr := e.affected(cmd, files)
	if scanErr != nil && !errors.Is(scanErr, cli.ErrReported) {
		return scanErr
	}
	failed, noDecompress := scanErr != nil, batch.NoDecompress(cmd)
	err = ordered.Run(io.Discard, runtime.GOMAXPROCS(0), slices.Values(affected), func(f *file, out *ordered.Output) {
		warnings, err := f.rewrite(e.Apply, noDecompress)
		out.InTurn(func() {
			for _, warning := range warnings {
				cli.Warnf(cmd, "%s", warning)
			}
			if err != nil {
				failed = true
				cli.PrintError(cmd, named(f.name, err))
			}
		})
	})
	if err == nil && failed {
		return cli.ErrReported
	}
	return err
}

// affected returns the files that could be read and need the change.
func (e Edit) affected(cmd *cobra.Command, files []*file) ([]*file, error) {
	names, byName := make([]string, len(files)), make(map[string]*file, len(files))
	for i, f := range files {
		names[i], byName[f.name] = f.name, f
	}
	err := batch.Batch{Names: names, Lossless: true, Scan: func(job batch.Job) error {
		affects, err := e.Affects(job)
		// A name may have become a directory since it was listed.
		if f := byName[job.Name]; f != nil && err == nil {
			f.affected = affects
		}
		return err
	}}.Run(cmd)
	return slices.DeleteFunc(files, func(f *file) bool { return !f.affected }), err
}

// named puts a file's name before its error, once.
func named(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot %s: %w", pathError.Op, pathError.Err)
	}
	return fmt.Errorf("%s: %w", cli.Visible(name), err)
}
