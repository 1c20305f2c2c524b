package main

import (
	"bufio"
	"bytes"
	"cmp"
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
)

const maxQueryMiB = 64

type lookupVerb struct {
	query     query
	limit     limitFlag
	raw, json bool

	missed bool
	line   []byte
}

func newLookup() *cobra.Command {
	var v lookupVerb
	cmd := newVerb(&cobra.Command{
		Use:   "lookup PACK [WORD...]",
		Short: "Look words up",
		Long: `Print each word, then its key's id and value or "not found", with tabs between.
The flags that ask for other keys than the word print a line for each result,
with the matched text after the id.
With no WORD, each line of standard input is one, as in a list for trie-pack.
Exits 1 if a word is not found. Put -- before words that start with a dash.`,
		Example: `  trie-inspect lookup builtin:go func funk
  trie-inspect lookup builtin:go --longest-prefix -- '-=1'
  trie-inspect lookup hosts.trie --domain ads.example.com
  trie-inspect lookup words.trie --fuzzy 2 --limit 5 resiept`,
		RunE: v.run,
	})
	v.query.addTo(cmd)
	v.limit.addTo(cmd, "print at most `N` results for each word")
	cmd.Flags().BoolVar(&v.raw, "raw", false, "take lines of standard input as they are, spaces and all")
	jsonFlag(cmd, &v.json)
	return cmd
}

func (v *lookupVerb) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(v.query.check(cmd), v.limit.check(cmd)); err != nil {
		return err
	}
	err := inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
		for _, word := range args[1:] {
			_ = v.answerWord(out, pack, []byte(word)) // The printer keeps the error.
		}
		if len(args) > 1 {
			return nil
		}
		return batch.Batch{Undecided: func() bool { return !v.missed }, Scan: func(job batch.Job) error {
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
			word := v.wordOf(line[position.BOMLength(line):], pack)
			if len(word) == 0 {
				continue
			}
			if err := v.answerWord(job.Out, pack, word); err != nil {
				return err
			}
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("a line is longer than the limit of %d MiB", maxQueryMiB)
	}
	return lines.Err()
}

// wordOf reads a line as trie-pack does, unless it is a key just as it stands.
// A search for prefixes takes any text, in which spaces count.
func (v *lookupVerb) wordOf(line []byte, pack *packfile.Pack) []byte {
	word := keyline.Unescape(bytes.TrimSpace(line))
	if v.raw || v.query.takesPrefixes() || len(word) == len(line) {
		return line
	}
	if _, isKey := pack.Lookup(line); isKey {
		return line
	}
	return word
}

// answerWord prints a line for each result, or one that says there is none.
func (v *lookupVerb) answerWord(out io.Writer, pack *packfile.Pack, word []byte) (err error) {
	count := 0
	v.query.each(pack, word, func(r queryResult) bool {
		if count++; count <= v.limit.most {
			v.line = v.appendResult(v.line[:0], pack, word, &r)
			_, err = out.Write(v.line)
		}
		return err == nil && count < v.limit.most
	})
	if count > 0 {
		return err
	}
	v.missed = true
	if v.json {
		v.line = show.StartObject(v.line[:0]).Text("query", word).Bool("found", false).End()
	} else {
		v.line = append(appendColumn(v.line[:0], word), "not found\n"...)
	}
	_, err = out.Write(v.line)
	return err
}

func (v *lookupVerb) appendResult(dst []byte, pack *packfile.Pack, word []byte, r *queryResult) []byte {
	if v.json {
		o := show.StartObject(dst).Text("query", word).Bool("found", true)
		return v.query.describe(withKey(o, pack, r.Key), r).End()
	}
	dst = append(strconv.AppendInt(appendColumn(dst, word), int64(r.Key), 10), '\t')
	if matched := v.query.matched(pack, word, r); matched != nil {
		dst = appendColumn(dst, matched)
	}
	if value, ok := pack.Tables.Keys.Value(r.Key); ok {
		dst = appendColumn(dst, value)
	}
	return append(dst[:len(dst)-1], '\n')
}

// appendColumn appends text as keys would print it, and a tab.
func appendColumn(dst, text []byte) []byte {
	dst = keyline.Append(dst, text, nil, false)
	return append(dst[:len(dst)-1], '\t')
}
