package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/results"
	"github.com/triepack/triepack/scan"
)

type lexVerb struct {
	all, count, json bool
	// metError holds the verdict. The tally can't, for it stops once the output's pipe is closed.
	metError atomic.Bool
}

func newLex() *cobra.Command {
	var v lexVerb
	cmd := newVerb(&cobra.Command{
		Use:   "lex PACK [FILE...]",
		Short: "Split text into the pack's tokens",
		Long: `Print each token as file:line:column: kind "text". FILE may be a directory; with
none, or for -, standard input is read. Exits 1 if a token has the kind error.`,
		Example: `  trie-inspect lex builtin:go main.go
  echo 'SELECT 1' | trie-inspect lex builtin:postgres --json`,
		RunE: v.run,
	})
	cmd.Flags().BoolVar(&v.all, "all", false, "include the kinds that the dialect skips")
	cmd.Flags().BoolVarP(&v.count, "count", "c", false, "print only the number of tokens in each file")
	jsonFlag(cmd, &v.json)
	batch.AddFlags(cmd)
	return cmd
}

// lexTally counts the tokens of one source or of all.
type lexTally struct {
	tokens, errors int64
	firstError     string
}

func (v *lexVerb) run(cmd *cobra.Command, args []string) error {
	style, alone := cli.NewStyle(cmd.OutOrStdout()), !input.Several(args[1:])
	var all lexTally
	undecided := func() bool { return !v.metError.Load() }
	err := packfile.Use(args[0], func(pack *packfile.Pack) error {
		return batch.Batch{Names: args[1:], UTF16Note: decodedNote, Undecided: undecided, Scan: func(job batch.Job) error {
			format := results.NewFormat(job.Name, v.json, style)
			var tally lexTally
			err := pack.GuardReads(job.Text, func(text io.Reader) error {
				return v.scan(pack.Pack.Pack, text, job, format, &tally)
			})
			if v.count && err == nil {
				job.Out.Buffer = format.Count(job.Out.Buffer, tally.tokens, alone)
			}
			job.Out.InTurn(func() {
				all.errors, all.firstError = all.errors+tally.errors, cmp.Or(all.firstError, tally.firstError)
			})
			return err
		}}.Run(cmd)
	})
	if all.errors > 0 && (err == nil || errors.Is(err, cli.ErrReported)) {
		cli.Notef(cmd, "error tokens: %d, the first at %s", all.errors, all.firstError)
	}
	return answer(!v.metError.Load(), err)
}

func (v *lexVerb) scan(pack *scan.Pack, text io.Reader, job batch.Job, format *results.Format, tally *lexTally) error {
	var options []scan.TokenOption
	if v.all {
		options = append(options, scan.ShowSkipped)
	}
	for token, err := range pack.TokensReader(text, options...) {
		if err != nil {
			return err
		}
		if token.Kind == scan.ErrorKind {
			if tally.errors++; tally.errors == 1 {
				v.metError.Store(true)
				tally.firstError = fmt.Sprintf("%s:%d:%d", cli.Visible(job.Name), token.Line, token.Column)
			}
		}
		if tally.tokens++; v.count {
			continue
		}
		job.Out.Buffer = format.Token(job.Out.Buffer, pack, &token)
		if err := job.Out.Spill(); err != nil {
			return err
		}
	}
	return nil
}
