package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/dump"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
)

func newVerify() *cobra.Command {
	var json bool
	cmd := newVerb(&cobra.Command{
		Use:   "verify PACK",
		Short: "Check a pack in depth",
		Long: `Check all that opening a pack checks, and then that its trie, hash, filters and
dispatch table agree with its keys and rules. For a damaged pack, point at the
first bad byte, list what can still be read, and exit 1.`,
		Example: "  trie-inspect verify block.trie && cp block.trie release/",
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := packfile.Read(args[0])
			if err != nil {
				return packfile.Advise(args[0], err)
			}
			damage, err := dump.Diagnose(data)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			return answer(damage == nil, printing(cmd, func(out *printer) error {
				if json {
					printVerdictJSON(out, args[0], dump.Read(data), damage)
				} else {
					printVerdict(out, cli.Visible(args[0]), dump.Read(data), damage)
				}
				return nil
			}))
		},
	})
	jsonFlag(cmd, &json)
	return cmd
}

func printVerdict(out *printer, name string, file dump.File, damage *dump.Damage) {
	t := file.Pack
	if damage == nil {
		out.linef("%s: %s (%s, %s, checksum %s)", name, out.Paint(cli.Green, "ok"),
			show.Count(t.Keys.Len(), "key"), show.Count(len(t.Lexer.Rules), "rule"), anatomy.Checksum(t))
		return
	}
	out.linef("%s: %s", name, out.Paint(cli.Red, "damaged"))
	for _, line := range damage.Lines(file) {
		out.linef("  %s", cli.Visible(line))
	}
	var readable []string
	for _, section := range anatomy.Sections(file.Fields, len(t.Bytes)) {
		if len(section.Fields) > 0 {
			readable = append(readable, fmt.Sprintf("%s (%s)", section.Name, show.Count(section.Size, "byte")))
		}
	}
	if len(readable) > 0 {
		out.linef("  dump can still read: %s", strings.Join(readable, ", "))
	}
}

func printVerdictJSON(out *printer, name string, file dump.File, damage *dump.Damage) {
	o := out.startObject().String("file", name).Bool("ok", damage == nil)
	if damage == nil {
		out.endObject(o.String("checksum", anatomy.Checksum(file.Pack)))
		return
	}
	o = o.String("reason", damage.Refusal.Reason.Error()).String("message", damage.Refusal.Error())
	if damage.Offset >= 0 {
		o = o.Int("offset", int64(damage.Offset))
	}
	if fault := damage.Fault; fault != nil {
		o = o.String("section", fault.Section).String("expected", fault.Expected).String("found", fault.Found)
	}
	out.endObject(o)
}
