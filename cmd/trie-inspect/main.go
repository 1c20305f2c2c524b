// Command trie-inspect searches and tokenizes text with a pack, and shows what
// is inside one. docs/commands.md describes it.
package main

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/dialects"
)

func main() {
	root := newRoot()
	root.SetArgs(verbFirst(root, os.Args[1:]))
	os.Exit(cli.Run(root))
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "trie-inspect",
		Short: "Scan text with a pack, and show what is inside one",
		Long: `Scan text with a pack, and show what is inside one.

PACK is a file from trie-pack, or builtin:NAME with NAME one of
` + strings.Join(dialects.Names(), ", ") + `.

Exit status: 0 done; 1 a negative answer, such as no match; 2 failure.`,
		Example: `  trie-inspect lex builtin:go main.go
  trie-inspect find --words block.trie logs/
  trie-inspect info block.trie`,
	}
	cobra.EnableCommandSorting = false
	addGroup(root, "Scan text:", newFind(), newGrep(), newReplace(), newLex(), newLookup(), newExplain())
	addGroup(root, "Look inside a pack:", newInfo(), newKeys(), newVerify(), newDiff(), newDump(), newGraph(), newReport())
	addGroup(root, "Distribute packs:", newPull())
	return root
}

func addGroup(root *cobra.Command, title string, verbs ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, verb := range verbs {
		verb.GroupID = title
		root.AddCommand(verb)
	}
}

// verbFirst lets flags stand before the verb. Cobra would take the verb for the
// value of a switch that the root does not know.
func verbFirst(root *cobra.Command, args []string) []string {
	takesValue := func(arg string) bool {
		return slices.ContainsFunc(root.Commands(), func(verb *cobra.Command) bool {
			flag := verb.Flags().Lookup(strings.TrimPrefix(arg, "--"))
			if len(arg) > 1 && arg[1] != '-' { // The last of a group, as in -wf, may take a value.
				flag = verb.Flags().ShorthandLookup(arg[len(arg)-1:])
			}
			return flag != nil && flag.NoOptDefVal == ""
		})
	}
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if !strings.HasPrefix(args[i], "-") {
			return slices.Concat(args[i:i+1], args[:i], args[i+1:])
		}
		if takesValue(args[i]) {
			i++
		}
	}
	return args
}
