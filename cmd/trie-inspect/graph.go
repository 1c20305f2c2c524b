package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/keytree"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
)

// legibleNodes is about the largest graph that Graphviz lays out soon and people can read.
const legibleNodes = 2000

func newGraph() *cobra.Command {
	var prefix string
	var depth uint
	cmd := newVerb(&cobra.Command{
		Use:   "graph PACK",
		Short: "Draw the trie, as Graphviz DOT",
		Long: `Print the trie as a Graphviz graph. Each edge spells the characters that all keys
below it share, and each box is a key. Exits 1 if no key has the prefix.`,
		Example: `  trie-inspect graph builtin:go --prefix c | dot -Tsvg > trie.svg
  trie-inspect graph words.trie --prefix inter --depth 2`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("depth") {
				depth = math.MaxInt32
			}
			return inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
				root := keytree.Root(pack.Tables, prefix)
				nodes := keytree.WriteDOT(out, &pack.Tables.Keys, root, int(min(depth, math.MaxInt32)))
				if nodes > legibleNodes && !out.failed() {
					cli.Warnf(cmd, "the graph has %s; limit it with --prefix or --depth", show.Count(nodes, "node"))
				}
				return prefixAnswer(cmd, root, prefix)
			})
		},
	})
	prefixFlag(cmd, &prefix)
	cmd.Flags().UintVar(&depth, "depth", 0, "draw at most `N` edges down from the prefix (default all)")
	return cmd
}

// prefixAnswer is negative if a prefix was given that no key has.
func prefixAnswer(cmd *cobra.Command, root keytree.Branch, prefix string) error {
	if len(root.Keys) > 0 || prefix == "" {
		return nil
	}
	cli.Notef(cmd, "no key starts with %q", prefix)
	return cli.ErrNegative
}
