package main

import (
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/live"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/matches"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/results"
	"github.com/triepack/triepack/scan"
)

const decodedNote = "decoded from UTF-16; offsets count the decoded text, as UTF-8"

type findVerb struct {
	searchFlags
	overlapping, count, json bool
}

func newFind() *cobra.Command {
	var v findVerb
	cmd := newVerb(&cobra.Command{
		Use:   "find PACK [FILE...]",
		Short: "Find the pack's keys in text",
		Long: `Print each leftmost-longest match as file:line:column: text, then a tab and the
key's value if it has one. FILE may be a directory; with none, or for -, standard
input is read. Exits 1 if nothing matched.`,
		Example: `  trie-inspect find block.trie --words comments.txt
  trie-inspect find secrets.trie --count src/
  tail -f app.log | trie-inspect find --watch block.trie`,
		RunE: v.run,
	})
	v.addTo(cmd)
	cmd.Flags().BoolVar(&v.overlapping, "overlapping", false, "report every occurrence, even inside another")
	cmd.Flags().BoolVarP(&v.count, "count", "c", false, "print only the number of matches in each file")
	jsonFlag(cmd, &v.json)
	return cmd
}

func (v *findVerb) run(cmd *cobra.Command, args []string) error {
	if err := atMostOneOf(cmd, "overlapping", "first-listed"); err != nil {
		return err
	}
	style, alone := cli.NewStyle(cmd.OutOrStdout()), !input.Several(args[1:])
	search := &matches.Search{Options: v.options(), CountOnly: v.count}
	if v.overlapping {
		search.Options = append(search.Options, scan.Overlapping)
	}
	var matched atomic.Bool
	err := v.withVersions(cmd, args[0], func(parts scanParts) error {
		undecided := func() bool { return v.count && !matched.Load() }
		return batch.Batch{Names: args[1:], UTF16Note: decodedNote, Undecided: undecided, Scan: func(job batch.Job) error {
			format := results.NewFormat(job.Name, v.json, style)
			var total int64
			err := parts(job, func(part live.Part) error {
				count, err := search.Run(part, func(m *scan.StreamMatch) error {
					job.Out.Buffer = format.Match(job.Out.Buffer, part.Pack, m)
					return job.Out.Spill()
				})
				total += count
				return err
			})
			if total > 0 {
				matched.Store(true)
			}
			if v.count && err == nil {
				job.Out.Buffer = format.Count(job.Out.Buffer, total, alone)
			}
			return err
		}}.Run(cmd)
	})
	return answer(matched.Load(), err)
}
