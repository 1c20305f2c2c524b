package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/dump"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/flat"
)

type dumpVerb struct {
	only  []string
	limit uint
	json  bool
}

func newDump() *cobra.Command {
	var v dumpVerb
	cmd := newVerb(&cobra.Command{
		Use:   "dump PACK",
		Short: "Decode every section, with offsets",
		Long: `Print every field of a pack. Each row gives its offset in the file, the index of
its first element, and the elements decoded. Of a damaged pack, print what can
be read, mark the row with the first bad byte, and exit 2.`,
		Example: `  trie-inspect dump builtin:json --limit 5
  trie-inspect dump builtin:go --section lexer.rules,lexer.dispatch`,
		RunE: v.run,
	})
	cmd.Flags().StringSliceVar(&v.only, "section", nil, "show only these sections or fields, by `NAME`")
	cmd.Flags().UintVar(&v.limit, "limit", 0, "show at most `N` rows of each field (default all)")
	jsonFlag(cmd, &v.json)
	return cmd
}

func (v *dumpVerb) run(cmd *cobra.Command, args []string) error {
	data, err := packfile.Read(args[0])
	if err != nil {
		return packfile.Advise(args[0], err)
	}
	file := dump.Read(data)
	damage, refusal := dump.Diagnose(data)
	badByte := -1
	if damage != nil {
		refusal = errors.New(strings.Join(damage.Lines(file), "\n"))
		badByte = damage.Offset
	}
	fields, err := v.choose(file.Fields)
	if err != nil && refusal == nil {
		return err
	}
	return printing(cmd, func(out *printer) error {
		for _, field := range fields {
			v.printField(out, file, field, badByte)
		}
		if refusal != nil {
			return fmt.Errorf("%s: %w", args[0], refusal)
		}
		return nil
	})
}

// choose returns the fields that --section asks for.
func (v *dumpVerb) choose(all []flat.Field) ([]flat.Field, error) {
	if len(v.only) == 0 {
		return all, nil
	}
	var chosen []flat.Field
	for _, name := range v.only {
		before := len(chosen)
		var known []string
		for _, field := range all {
			if anatomy.SectionOf(field) == name || strings.HasPrefix(anatomy.Path(field)+".", name+".") {
				chosen = append(chosen, field)
			}
			known = append(known, anatomy.SectionOf(field))
		}
		if len(chosen) == before {
			return chosen, fmt.Errorf("the pack has no section or field %q; its sections are %s", name, strings.Join(slices.Compact(known), ", "))
		}
	}
	return chosen, nil
}

func (v *dumpVerb) printField(out *printer, file dump.File, field flat.Field, badByte int) {
	path := anatomy.Path(field)
	if !v.json {
		out.linef("%s  offset %d, %s", out.Paint(cli.Bold, path), field.Offset, show.Count(field.Size, "byte"))
	}
	var rows uint
	for row := range file.Rows(field) {
		bad := row.Offset <= badByte && badByte < row.Offset+row.Size
		if rows++; v.limit > 0 && rows > v.limit && !bad {
			if rows == v.limit+1 && !v.json {
				out.linef("%10s", "...")
			}
			if badByte < row.Offset || badByte >= field.Offset+field.Size {
				return
			}
			continue
		}
		if v.printRow(out, path, row, bad); out.failed() {
			return
		}
	}
}

func (v *dumpVerb) printRow(out *printer, path string, row dump.Row, bad bool) {
	if v.json {
		out.endObject(out.startObject().String("field", path).Int("offset", int64(row.Offset)).Int("size", int64(row.Size)).
			Int("index", int64(row.Index)).String("text", row.Text).Bool("bad", bad))
		return
	}
	mark := ""
	if bad {
		mark = "  " + out.Paint(cli.Red, "<-- first bad byte")
	}
	out.linef("%10d  [%d] %s%s", row.Offset, row.Index, row.Text, mark)
}
