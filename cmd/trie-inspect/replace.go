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
	with string
}

func newReplace() *cobra.Command {
	var v replaceVerb
	cmd := newVerb(&cobra.Command{
		Use:   "replace PACK [FILE...]",
		Short: "Replace the pack's keys in text",
		Long: `Copy the text to standard output with each match replaced by its key's value.
A match whose key has no value stays, unless --with is given. No FILE is changed.
FILE may be a directory; with none, or for -, standard input is read.`,
		Example: `  trie-inspect replace spelling.trie --words draft.txt > final.txt
  tail -f app.log | trie-inspect replace --watch secrets.trie --with '[redacted]'`,
		RunE: v.run,
	})
	v.addTo(cmd)
	cmd.Flags().StringVar(&v.with, "with", "", "replace every match by `TEXT`, which may be empty")
	return cmd
}

func (v *replaceVerb) run(cmd *cobra.Command, args []string) error {
	fixed := cmd.Flags().Changed("with")
	with := scan.WithValues()
	if fixed {
		with = scan.WithText(v.with)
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
					checkValues.Do(func() {
						if !fixed && !packfile.HasValues(part.Pack) {
							cli.Warnf(cmd, "no key in %s has a value, so nothing is replaced; give --with TEXT", args[0])
						}
					})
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
