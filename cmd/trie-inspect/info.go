package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
)

func newInfo() *cobra.Command {
	var json bool
	cmd := newVerb(&cobra.Command{
		Use:   "info PACK",
		Short: "Sum up a pack",
		Long: `Print a pack's version, checksum, case and counts, the size of each section, the
trie's shape, the hash that was chosen, and the kernel that this CPU would use.`,
		Example: "  trie-inspect info builtin:go",
		RunE: func(cmd *cobra.Command, args []string) error {
			return inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
				if json {
					printInfoJSON(out, pack.Tables)
				} else {
					printInfo(out, pack.Tables)
				}
				return nil
			})
		},
	})
	jsonFlag(cmd, &json)
	return cmd
}

func printInfo(out *printer, t *section.Pack) {
	printTopic(out, anatomy.Topic{Name: "pack", Facts: anatomy.Identity(t)})
	sizes := anatomy.Topic{Name: "sections"}
	for _, section := range anatomy.SectionsOf(t) {
		value := fmt.Sprintf("%*s bytes  %5.1f%%", len(show.Number(len(t.Bytes))), show.Number(section.Size), section.Share)
		sizes.Facts = append(sizes.Facts, anatomy.Fact{Name: section.Name, Value: value})
	}
	for _, topic := range append([]anatomy.Topic{sizes}, anatomy.Topics(t)...) {
		if len(topic.Facts) > 0 {
			out.linef("")
			printTopic(out, topic)
		}
	}
}

func printTopic(out *printer, topic anatomy.Topic) {
	out.linef("%s", out.Paint(cli.Bold, topic.Name))
	for _, fact := range topic.Facts {
		out.linef("  %-19s %s", cli.Visible(fact.Name), cli.Visible(fact.Value))
	}
}

func printInfoJSON(out *printer, t *section.Pack) {
	o := out.startObject().String("name", t.Name).Int("version", int64(t.Header.Version)).
		String("checksum", anatomy.Checksum(t)).String("case", t.Fold.Mode().String()).
		String("fold", anatomy.MatchingOf(t).Fold).Int("allowed", int64(anatomy.AllowedPhrases(t))).
		String("unicode_version", t.UnicodeVersion).String("kernel", t.Kernel.String()).
		Int("bytes", int64(len(t.Bytes))).Float("bytes_per_key", anatomy.BytesPerKey(t)).
		Int("keys", int64(t.Keys.Len())).Int("kinds", int64(t.Lexer.Kinds.Len())).Int("rules", int64(len(t.Lexer.Rules)))
	o = o.Open("sections")
	for _, section := range anatomy.SectionsOf(t) {
		o = o.Open(section.Name).Int("bytes", int64(section.Size)).Float("percent", section.Share).Close()
	}
	o = o.Close().Open("details")
	for _, topic := range anatomy.Topics(t) {
		o = o.Open(topic.Name)
		for _, fact := range topic.Facts {
			o = o.Entry(fact.Name, fact.Value)
		}
		o = o.Close()
	}
	out.endObject(o.Close())
}
