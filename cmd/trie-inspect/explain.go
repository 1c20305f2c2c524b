package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/explain"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
)

type explainVerb struct{ all, json bool }

func newExplain() *cobra.Command {
	var v explainVerb
	cmd := newVerb(&cobra.Command{
		Use:   "explain PACK TEXT",
		Short: "Show why a text does or doesn't match",
		Long: `Follow TEXT through the dispatch table, the trie and the hash, and say of each
rule and key whether it won, lost, was refused or was never tried.`,
		Example: `  trie-inspect explain builtin:go 'if x<<=1.e'
  trie-inspect explain block.trie 'Scunthorpe'`,
		RunE: v.run,
	})
	cmd.Flags().BoolVar(&v.all, "all", false, "give each pruned rule a line, with the bytes that can start it")
	jsonFlag(cmd, &v.json)
	return cmd
}

func (v *explainVerb) run(cmd *cobra.Command, args []string) error {
	return inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
		for i, account := range explain.Text(pack.Pack.Pack, pack.Tables, []byte(args[1])) {
			if v.json {
				printAccountJSON(out, account)
				continue
			}
			if i > 0 {
				out.linef("")
			}
			v.printAccount(out, account)
		}
		return nil
	})
}

func (v *explainVerb) printAccount(out *printer, account explain.Account) {
	title := account.Operation
	if account.Operation == explain.Token {
		title += fmt.Sprintf(" at byte %d", account.Start)
	}
	out.linef("%s", out.Paint(cli.Bold, title+": "+account.Result))
	colours := map[explain.Verdict]cli.Colour{"": cli.Cyan, explain.Won: cli.Green, explain.Pruned: cli.Dim}
	line := func(step explain.Step, text string) {
		label := fmt.Sprintf("%-8s", cmp.Or(string(step.Verdict), string(step.Stage)))
		out.linef("  %s  %s", out.Paint(cmp.Or(colours[step.Verdict], cli.Yellow), label), text)
	}
	var pruned []string
	for _, step := range account.Steps {
		if step.Verdict == explain.Pruned && !v.all {
			pruned = append(pruned, step.Kind)
		} else {
			line(step, step.Subject+": "+step.Detail)
		}
	}
	if len(pruned) > 0 {
		count := show.Count(len(pruned), "rule")
		line(explain.Step{Verdict: explain.Pruned}, count+": "+strings.Join(slices.Compact(slices.Sorted(slices.Values(pruned))), ", "))
	}
}

// printAccountJSON prints the steps, and then the result.
func printAccountJSON(out *printer, account explain.Account) {
	start := func(stage string) show.Object {
		return out.startObject().String("operation", account.Operation).Int("start", int64(account.Start)).String("stage", stage)
	}
	for _, step := range account.Steps {
		out.endObject(start(string(step.Stage)).String("subject", step.Subject).
			Optional("verdict", []byte(step.Verdict), step.Verdict != "").String("detail", step.Detail))
	}
	out.endObject(start("result").String("detail", account.Result))
}
