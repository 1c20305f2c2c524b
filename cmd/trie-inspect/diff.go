package main

import (
	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/diff"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
)

func newDiff() *cobra.Command {
	var json bool
	cmd := newVerb(&cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Compare two packs",
		Long: `Print the options, rules and keys that were added (+), removed (-) or changed (~).
Exits 1 if the packs differ.`,
		Example: `  trie-inspect diff live/block.trie block.trie
  trie-inspect diff builtin:go my-go.trie`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return packfile.Use(args[0], func(before *packfile.Pack) error {
				return inspecting(cmd, args[1], func(after *packfile.Pack, out *printer) error {
					same := true
					diff.Packs(before.Tables, after.Tables, func(change diff.Change) {
						if same = false; json {
							printChangeJSON(out, change)
						} else {
							printChange(out, change)
						}
					})
					if same && before.Checksum() != after.Checksum() {
						cli.Notef(cmd, "the keys, rules and options are the same, though the bytes differ")
					}
					return answer(same, nil)
				})
			})
		},
	})
	jsonFlag(cmd, &json)
	return cmd
}

func printChange(out *printer, c diff.Change) {
	// Rules are patterns, in which quoting would double each backslash.
	name, value := cli.Visible(c.Name), func(v diff.Value) string {
		switch {
		case !v.Present:
			return "(none)"
		case c.Subject == diff.Key:
			return show.Quoted([]byte(v.Text))
		}
		return cli.Visible(v.Text)
	}
	if c.Subject.IsText() {
		name = show.Quoted([]byte(c.Name))
	}
	line := string(c.Subject) + " " + name
	switch {
	case c.Action == diff.Changed && c.Old != c.New:
		line += ": " + value(c.Old) + " -> " + value(c.New)
	case c.Old.Present:
		line += ": " + value(c.Old)
	case c.New.Present:
		line += ": " + value(c.New)
	}
	if c.Note != "" {
		line += " (" + c.Note + ")"
	}
	switch c.Action {
	case diff.Added:
		out.linef("%s", out.Paint(cli.Green, "+ "+line))
	case diff.Removed:
		out.linef("%s", out.Paint(cli.Red, "- "+line))
	case diff.Changed:
		out.linef("%s", out.Paint(cli.Yellow, "~ "+line))
	}
}

func printChangeJSON(out *printer, c diff.Change) {
	o := out.startObject().String("change", string(c.Action)).String("what", string(c.Subject)).String("name", c.Name).
		Optional("old", []byte(c.Old.Text), c.Old.Present).Optional("new", []byte(c.New.Text), c.New.Present)
	if c.Note != "" {
		o = o.String("note", c.Note)
	}
	out.endObject(o)
}
