package main

import (
	"errors"
	"io"
	"sync"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/live"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/scan"
)

type replaceVerb struct {
	searchFlags
	replacementFlags
	inPlace bool
}

func newReplace() *cobra.Command {
	var v replaceVerb
	cmd := newVerb(&cobra.Command{
		Use:   "replace PACK [FILE...]",
		Short: "Replace the pack's keys in text",
		Long: `Copy the text to standard output with each match replaced by its key's value.
A match whose key has no value stays, unless --with, --mask or --template is given.
To remove secrets use --mask, or --merge with --with: these leave no part of keys
that overlap. No FILE is changed without --in-place.
FILE may be a directory; with none, or for -, standard input is read.`,
		Example: `  trie-inspect replace spelling.trie --words --keep-case --in-place docs/
  trie-inspect replace terms.trie --template '[{text}]({value})' draft.md
  tail -f app.log | trie-inspect replace --watch secrets.trie --merge --with '[redacted]'`,
		RunE: v.run,
	})
	v.searchFlags.addTo(cmd)
	v.replacementFlags.addTo(cmd)
	cmd.Flags().BoolVar(&v.inPlace, "in-place", false, "rewrite each FILE that has a match, atomically")
	return cmd
}

func (v *replaceVerb) run(cmd *cobra.Command, args []string) error {
	with, err := v.replacement(cmd)
	if err != nil {
		return err
	}
	if v.inPlace {
		return v.rewriteFiles(cmd, args[0], args[1:], with)
	}
	terminal := cli.IsTerminal(cmd.OutOrStdout())
	note := "decoded from UTF-16, and written back in it"
	if terminal {
		note = "decoded from UTF-16"
	}
	var checkValues sync.Once
	return v.withVersions(cmd, args[0], func(parts scanParts) error {
		return batch.Batch{Names: args[1:], Lossless: true, UTF16Note: note, Scan: func(job batch.Job) error {
			replace := func(w io.Writer) error {
				return parts(job, func(part live.Part) error {
					checkValues.Do(func() { warnIfNoValues(cmd, args[0], part.Pack) })
					return part.Pack.ReplaceReader(w, part.Text, with, v.options()...)
				})
			}
			if !terminal {
				return job.Text.WriteBack(job.Out, replace)
			}
			visible := show.VisibleLines(job.Out)
			return errors.Join(replace(visible), visible.Close())
		}}.Run(cmd)
	})
}

// warnIfNoValues speaks up for a pack that cannot change any text.
func warnIfNoValues(cmd *cobra.Command, name string, pack *scan.Pack) {
	if replacesByValues(cmd) && !packfile.HasValues(pack) {
		cli.Warnf(cmd, "no key in %s has a value, so nothing is replaced; give --with TEXT", name)
	}
}
