package main

import (
	"cmp"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/scan"
)

// replacementFlags say what a match becomes.
type replacementFlags struct {
	with, mask, template string
	merge, keepCase      bool
}

func (f *replacementFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.with, "with", "", "replace every match by `TEXT`, which may be empty")
	flags.BoolVar(&f.merge, "merge", false, "replace occurrences that overlap as one, so that no part of a key is left; needs --with or --mask")
	flags.StringVar(&f.mask, "mask", "", "replace each character of every occurrence by `CHAR`, apart from line ends; implies --merge")
	flags.StringVar(&f.template, "template", "", "replace every match by `TEXT`, with {text}, {key} and {value} filled in; {{ and }} are braces")
	flags.BoolVar(&f.keepCase, "keep-case", false, "give a value the match's capitals: all of them, or the first")
}

func replacesByValues(cmd *cobra.Command) bool {
	return len(given(cmd, "with", "mask", "template")) == 0
}

func (f *replacementFlags) replacement(cmd *cobra.Command) (with scan.Replacement, err error) {
	err = cmp.Or(atMostOneOf(cmd, "with", "mask", "template"), atMostOneOf(cmd, "merge", "keep-case"), atMostOneOf(cmd, "mask", "keep-case"))
	switch has := cmd.Flags().Changed; {
	case err != nil:
		return with, err
	case has("mask"):
		if utf8.RuneCountInString(f.mask) != 1 || !utf8.ValidString(f.mask) {
			return with, cli.UsageError(cmd, "--mask takes one character, not %+q; for a longer text use --merge --with TEXT", f.mask)
		}
		with = scan.WithMask([]rune(f.mask)[0])
	case f.merge && has("with"):
		with = scan.WithMergedText(f.with)
	case f.merge:
		return with, cli.UsageError(cmd, "--merge needs --with TEXT or --mask CHAR, since merged keys have no one value")
	case has("with"):
		with = scan.WithText(f.with)
	case has("template"):
		if with, err = scan.WithTemplate(f.template); err != nil {
			return with, cli.UsageError(cmd, "%v", err)
		}
	}
	if f.keepCase {
		with = with.KeepCase()
	}
	return with, nil
}
