package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/keyline"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan"
)

const maxQueryMiB = 64

type lookupVerb struct {
	longestPrefix, raw, json bool
	missed                   bool
}

func newLookup() *cobra.Command {
	var v lookupVerb
	cmd := newVerb(&cobra.Command{
		Use:   "lookup PACK [WORD...]",
		Short: "Look words up",
		Long: `Print each word, then its key's id and value or "not found", with tabs between.
With no WORD, each line of standard input is one, as in a list for trie-pack.
Exits 1 if a word is not found. Put -- before words that start with a dash.`,
		Example: `  trie-inspect lookup builtin:go func funk
  trie-inspect lookup builtin:go --longest-prefix -- '-=1'`,
		RunE: v.run,
	})
	cmd.Flags().BoolVar(&v.longestPrefix, "longest-prefix", false, "find the longest key that starts each word, and print it after the id")
	cmd.Flags().BoolVar(&v.raw, "raw", false, "take lines of standard input as they are, spaces and all")
	jsonFlag(cmd, &v.json)
	return cmd
}

func (v *lookupVerb) run(cmd *cobra.Command, args []string) error {
	err := inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
		for _, word := range args[1:] {
			_, _ = out.Write(v.appendAnswer(out.AvailableBuffer(), pack, []byte(word)))
		}
		if len(args) > 1 {
			return nil
		}
		return batch.Batch{Scan: func(job batch.Job) error {
			return pack.GuardReads(job.Text, func(text io.Reader) error { return v.answerLines(pack, text, job) })
		}}.Run(cmd)
	})
	return answer(!v.missed, err)
}

func (v *lookupVerb) answerLines(pack *packfile.Pack, text io.Reader, job batch.Job) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 64<<10), maxQueryMiB<<20)
	for lines.Scan() {
		for line := range bytes.SplitSeq(lines.Bytes(), []byte{'\r'}) {
			if word := v.wordOf(line[position.BOMLength(line):], pack); len(word) > 0 {
				job.Out.Buffer = v.appendAnswer(job.Out.Buffer, pack, word)
			}
		}
		if err := job.Out.Spill(); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("a line is longer than the limit of %d MiB", maxQueryMiB)
	}
	return lines.Err()
}

// wordOf reads a line as trie-pack does, unless it is a key just as it stands.
// A longest-prefix search takes any text, in which spaces count.
func (v *lookupVerb) wordOf(line []byte, pack *packfile.Pack) []byte {
	word := keyline.Unescape(bytes.TrimSpace(line))
	if v.raw || v.longestPrefix || len(word) == len(line) {
		return line
	}
	if _, isKey := pack.Lookup(line); isKey {
		return line
	}
	return word
}

func (v *lookupVerb) appendAnswer(dst []byte, pack *packfile.Pack, word []byte) []byte {
	var hit scan.Prefix
	var found bool
	if v.longestPrefix {
		hit, found = pack.LongestPrefix(word)
	} else {
		hit.Key, found = pack.Lookup(word)
	}
	v.missed = v.missed || !found
	if v.json {
		o := show.StartObject(dst).Text("query", word).Bool("found", found)
		if found {
			o = withKey(o, pack, hit.Key)
		}
		if found && v.longestPrefix {
			o = o.Int("end", int64(hit.End)).Int("lines", int64(hit.Lines)).Int("columns", int64(hit.Columns))
		}
		return o.End()
	}
	dst = appendColumn(dst, word)
	if !found {
		return append(dst, "not found\n"...)
	}
	dst = append(strconv.AppendInt(dst, int64(hit.Key), 10), '\t')
	if v.longestPrefix {
		dst = appendColumn(dst, word[:hit.End])
	}
	if value, ok := pack.Tables.Keys.Value(hit.Key); ok {
		dst = appendColumn(dst, value)
	}
	return append(dst[:len(dst)-1], '\n')
}

// appendColumn appends text as keys would print it, and a tab.
func appendColumn(dst, text []byte) []byte {
	dst = keyline.Append(dst, text, nil, false)
	return append(dst[:len(dst)-1], '\t')
}
