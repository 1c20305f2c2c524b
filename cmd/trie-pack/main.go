// Command trie-pack compiles lists and dialects into a pack.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
)

const help = `Compile lists of keys, and at most one dialect, into a pack.

A SOURCE is one of:
  FILE.txt       a key on each line
  FILE.tsv       a key, then maybe a tab and a value
  FILE.csv       a table; choose with --column and --value-column
  FILE.xlsx      a table too; choose with --sheet
  FILE.json      an array of keys, an object of key to value, or an array of objects
  FILE.jsonl     an object on each line
  FILE.toml      a dialect: literals and token rules
  builtin:NAME   a dialect that comes with triepack
  -              standard input, read like .txt, or like .tsv if it has tabs

Hosts files, Adblock lists and Hunspell dictionaries are known by their content,
and so are sources that are compressed (gzip, zstd, bzip2, xz) or zipped.

Keys get their ids in the order of the sources. OUT is replaced in one step, so
a failed build leaves the old pack whole.

Exit status: 0 done, 2 failure.`

const examples = `  trie-pack words.txt -o words.trie
  trie-pack block.txt extra.txt --case unicode --comment-lines '#' -o block.trie
  trie-pack terms.csv --column term --value-column replacement -o terms.trie
  trie-pack hosts.gz easylist.txt --allow mine.txt -o ads.trie
  trie-pack builtin:go my-keywords.tsv -o go.trie
  trie-inspect keys old.trie | grep -v obsolete | trie-pack - -o new.trie
  trie-pack block.txt -o block.trie --watch

  trie-pack completion bash    # or zsh, fish, powershell: print a completion script`

func main() {
	cmd := newCommand()
	cmd.CompletionOptions.DisableDefaultCmd = namesOutput(os.Args[1:])
	os.Exit(cli.Run(cmd))
}

func newCommand() *cobra.Command {
	var f flags
	cmd := &cobra.Command{
		Use:               "trie-pack SOURCE... -o OUT",
		Short:             "Compile lists and dialects into a pack",
		Long:              help,
		Example:           examples,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, sources []string) error {
			j, err := f.job(cmd, sources)
			switch {
			case err != nil:
				return cli.UsageError(cmd, "%v", err)
			case f.watch:
				return j.watch(f.allowEmpty)
			default:
				return j.once()
			}
		},
	}
	f.register(cmd)
	return cmd
}
