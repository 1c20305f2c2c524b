package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/builder"
)

// sourceFlags say which lists to read, and how.
type sourceFlags struct {
	list                     builder.ListOptions
	format, delimiter, sheet string
	header, noHeader         bool
	footer                   uint16
	commentLines, allow      []string
}

func (f *sourceFlags) register(cmd *cobra.Command) {
	set := cmd.Flags()
	set.StringArrayVar(&f.allow, "allow", nil, "a match within a phrase of the list `FILE` does not count (repeatable)")
	set.StringVar(&f.format, "format", "", "read sources as `FORMAT`: txt, tsv, csv, json, jsonl, xlsx, hosts, adblock, hunspell or toml")
	set.StringVar(&f.list.Encoding, "encoding", "", "the `NAME` of the sources' encoding if it is not UTF-8, such as windows-1252")
	set.StringArrayVar(&f.commentLines, "comment-lines", nil, "leave out lines that start with `MARKER`, such as '#' (repeatable)")
	set.StringVar(&f.list.Comment, "comment", "", "as --comment-lines, and also end a line where `MARKER` follows a space")
	set.BoolVar(&f.list.Raw, "raw", false, "keep the spaces around keys and values")
	set.StringVar(&f.list.Column, "column", "", "take keys from a table's `COLUMN`: its number from 1, or its name")
	set.StringVar(&f.list.ValueColumn, "value-column", "", "take values from a table's `COLUMN`")
	set.BoolVar(&f.header, "header", false, "the table has a header: leave it out, with any titles above it")
	set.BoolVar(&f.noHeader, "no-header", false, "the table has no header")
	set.Uint16Var(&f.footer, "footer", 0, "leave out `N` rows, such as totals, at the bottom of the table; 0 says there are none")
	set.StringVar(&f.delimiter, "delimiter", "", "the `TEXT` between cells, such as ';' or '->'; the word tab; or space for a run of blanks")
	set.StringVar(&f.sheet, "sheet", "", "read a workbook's `SHEET`: its name, or its number from 1")

	offerChoices(cmd, map[string][]string{
		"format":    {"txt", "tsv", "csv", "json", "jsonl", "xlsx", "hosts", "adblock", "hunspell", "toml"},
		"encoding":  {"utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1251", "shift_jis", "gbk", "big5", "euc-kr"},
		"delimiter": {"tab", "space"},
		"comment":   nil, "comment-lines": nil, "column": nil, "value-column": nil, "footer": nil, "sheet": nil,
	})
}

// offerChoices has the shell complete each flag with its choices, and not with files.
func offerChoices(cmd *cobra.Command, flags map[string][]string) {
	for flag, choices := range flags {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	}
}

// check comes before the check of the arguments, one of which a flag may have taken.
func (f *sourceFlags) check() error {
	if isStrayArgument(f.list.Comment) {
		return fmt.Errorf("--comment takes a marker, as in --comment '#', but was given %q", f.list.Comment)
	}
	for _, marker := range f.commentLines {
		if isStrayArgument(marker) || len(strings.Fields(marker)) != 1 || strings.TrimSpace(marker) != marker {
			return fmt.Errorf("--comment-lines takes a marker without spaces, as in --comment-lines '#', but was given %q", marker)
		}
	}
	if f.header && f.noHeader {
		return errors.New("choose either --header or --no-header")
	}
	return nil
}

// isStrayArgument spots the source or flag that a bare --comment has taken for its marker.
func isStrayArgument(marker string) bool {
	info, err := os.Stat(marker)
	return err == nil && info.Mode().IsRegular() || formatOf(marker) != "" ||
		strings.HasPrefix(marker, builtinPrefix) || strings.HasPrefix(marker, "-") && strings.Trim(marker, "-") != ""
}

func (f *sourceFlags) options(cmd *cobra.Command) builder.ListOptions {
	options := f.list
	options.Format = builder.Format(strings.ToLower(strings.TrimPrefix(f.format, ".")))
	options.CommentLines = strings.Join(f.commentLines, " ")
	options.ExactCase = cmd.Flags().Changed("case")
	switch {
	case f.header:
		options.Header = builder.HeaderPresent
	case f.noHeader:
		options.Header = builder.HeaderAbsent
	}
	if options.Footer = int(f.footer); f.footer == 0 && cmd.Flags().Changed("footer") {
		options.Footer = -1
	}
	if options.DelimiterText = f.delimiter; f.delimiter == "tab" || f.delimiter == `\t` {
		options.DelimiterText = "\t"
	}
	return options
}

// sources returns the SOURCE arguments, and then the allow-lists.
func (f *sourceFlags) sources(cmd *cobra.Command, args []string) ([]source, error) {
	options := f.options(cmd)
	var sources []source
	for i, name := range slices.Concat(args, f.allow) {
		s := source{name, options, f.sheet}
		s.options.Allow = i >= len(args)
		// Beside other sources, --format is meant for the lists; and an allow-list
		// is seldom in the format of the list that it mends.
		if own := formatOf(name); len(args) > 1 && own == builder.TOML ||
			s.options.Allow && (own != "" && own != options.Format || options.Format == builder.TOML) {
			s.options.Format = ""
		}
		if s.options.Allow && s.format() == builder.TOML {
			return nil, fmt.Errorf("--allow takes a list, but %s is a dialect", name)
		}
		sources = append(sources, s)
	}
	if f.delimiter != "" && options.Format == "" && !slices.ContainsFunc(sources, source.mayBeSheetOrText) {
		for i, s := range sources[:len(args)] {
			if s.format() == builder.Text {
				sources[i].options.Format = builder.CSV // The delimiter can be meant for nothing else.
			}
		}
	}
	if err := tryListOptions(options); err != nil {
		return nil, err
	}
	return sources, checkTableFlags(cmd, sources)
}

// tryListOptions reads an empty list, so that a wrong option shows before a long
// read, or before --watch settles in to wait.
func tryListOptions(options builder.ListOptions) error {
	if options.Format == builder.TOML || options.Format == xlsx {
		options.Format = builder.Text
	}
	return builder.New(builder.Options{}).AddList("", strings.NewReader(""), options)
}

// checkTableFlags refuses a flag that every source would ignore.
func checkTableFlags(cmd *cobra.Command, sources []source) error {
	for _, flag := range []struct {
		name    string
		applies func(source) bool
	}{
		{"column", source.mayBeTable}, {"value-column", source.mayBeTable}, {"header", source.mayBeTable},
		{"delimiter", source.mayBeSheetOrText}, {"footer", source.mayBeSheetOrText},
	} {
		if cmd.Flags().Changed(flag.name) && !slices.ContainsFunc(sources, flag.applies) {
			return fmt.Errorf("--%s is for tables, and no source is one; pass --format csv or tsv if it is", flag.name)
		}
	}
	if cmd.Flags().Changed("sheet") && !slices.ContainsFunc(sources, source.mayBeWorkbook) {
		return errors.New("--sheet is for workbooks, and no source is one")
	}
	return nil
}
