package main

import (
	"errors"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/grep"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/ignore"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

type grepVerb struct {
	grepFlags
	selected atomic.Bool
	// skipped counts the compressed files that were left out of a tree.
	skipped atomic.Int64
}

func newGrep() *cobra.Command {
	var v grepVerb
	cmd := newVerb(&cobra.Command{
		Use:   "grep [PACK] [FILE...]",
		Short: "Print the lines that hold a key, as grep -F does",
		Long: `Print the lines that hold one of the pack's keys, with the output and exit status
of GNU grep -F. With -f or -e there is no PACK, and the keys are compiled first.

With no FILE, or for -, standard input is read. A directory is searched as ripgrep
does it: in the order of names, without hidden, ignored and binary files.`,
		Example: `  trie-inspect grep -n secrets.trie src/
  trie-inspect grep -iw -f names.txt report.txt
  tail -f app.log | trie-inspect grep --watch block.trie`,
		RunE: v.run,
	})
	v.addTo(cmd)
	return cmd
}

func (v *grepVerb) run(cmd *cobra.Command, names []string) error {
	var pack string
	if !v.compiles() {
		if len(names) == 0 {
			return cli.UsageError(cmd, "PACK or -f LIST is missing")
		}
		pack, names = names[0], names[1:]
	}
	if len(names) == 0 && v.recursive {
		names = []string{input.CurrentDirectory}
	}
	options, err := v.options(cmd, input.Several(names))
	if err != nil {
		return err
	}
	filter, err := ignore.New(v.tree)
	if err != nil {
		return cli.UsageError(cmd, "--glob: %v", err)
	}
	err = v.withKeys(cmd, pack, func(keys grep.Keys, empty bool) error {
		// Like GNU grep, read nothing if no line could be selected.
		if (options.MaxLines == 0 || empty && !options.Invert) && options.Report != grep.NameIfNone {
			return nil
		}
		search := &grep.Grep{Options: options, Keys: keys, OnSelect: func() { v.selected.Store(true) }}
		return batch.Batch{
			Names: names, Filter: filter, StreamsInTurn: true, UTF16Note: decodedNote,
			Undecided: func() bool { return !v.selected.Load() },
			ReadOptions: func(source input.Source, how input.Options) input.Options {
				return v.readOptions(&options, source, how)
			},
			LeavesOut: v.leavesOut,
			Scan:      search.File,
		}.Run(cmd)
	})
	if options.Report == grep.StatusOnly && v.selected.Load() && (err == nil || errors.Is(err, cli.ErrReported)) {
		return nil
	}
	if n := v.skipped.Load(); n > 0 {
		cli.Notef(cmd, "compressed files left out: %d; give --search-zip to search them", n)
	}
	return answer(v.selected.Load(), err)
}

// readOptions changes how a source is read to grep's rules.
func (v *grepVerb) readOptions(options *grep.Options, source input.Source, how input.Options) input.Options {
	how.RawUTF32, how.SkipCompressed = true, !v.searchZip && !options.BinaryAsText
	how.BeforeWait = nil // Another goroutine may be printing. The search flushes for itself.
	if !source.Walked && (options.Report != grep.Lines || options.MaxLines == 1) {
		how.Output = nil // So little is printed that it can't feed the search for ever.
	}
	return how
}

// leavesOut reports whether an error only means that a file of a tree is not to be searched.
func (v *grepVerb) leavesOut(source input.Source, err error) bool {
	if errors.Is(err, input.ErrCompressed) {
		v.skipped.Add(1)
		return true
	}
	return source.Walked && errors.Is(err, input.ErrIsOutput)
}
