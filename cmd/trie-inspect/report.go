package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/keytree"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/report"
)

func newReport() *cobra.Command {
	var prefix string
	cmd := newVerb(&cobra.Command{
		Use:   "report PACK",
		Short: "Write an HTML page about a pack",
		Long: `Print one self-contained HTML page with a map of the file's bytes, the dispatch
table, the hash's occupancy and a trie to browse. For a large pack the page holds
the top of the trie; use --prefix to go deeper.`,
		Example: "  trie-inspect report builtin:go > go.html",
		RunE: func(cmd *cobra.Command, args []string) error {
			return inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
				root := keytree.Root(pack.Tables, prefix)
				if err := report.Write(out, filepath.Base(args[0]), pack.Tables, root); err != nil {
					return err
				}
				return prefixAnswer(cmd, root, prefix)
			})
		},
	})
	prefixFlag(cmd, &prefix)
	return cmd
}
