package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
)

// flags is the command line as it was typed.
type flags struct {
	output, caseName, wordChars string
	format, delimiter           string
	header, noHeader            bool
	list                        builder.ListOptions
	loose                       looseFlags
	watch, allowEmpty           bool
}

func (f *flags) register(cmd *cobra.Command) {
	set := cmd.Flags()
	set.SortFlags = false
	set.StringVarP(&f.output, "output", "o", "", "write the pack to `OUT`, or to standard output for -")
	set.StringVar(&f.caseName, "case", "", "compare keys by `MODE`: exact (default), ascii or unicode")
	f.loose.register(cmd)
	set.StringVar(&f.wordChars, "word-chars", "", "the `CLASS` of word characters for whole-word searches, such as '[\\w-]'")
	set.StringVar(&f.format, "format", "", "read sources as `FORMAT`, whatever their extension: txt, tsv, csv, json or toml")
	set.StringVar(&f.list.Encoding, "encoding", "", "the `NAME` of the sources' encoding if it is not UTF-8, such as windows-1252")
	set.StringVar(&f.list.Comment, "comment", "", "leave out comments that start with `MARKER`, such as '#'")
	set.BoolVar(&f.list.Raw, "raw", false, "keep the spaces around keys and values")
	set.StringVar(&f.list.Column, "column", "", "take keys from a table's `COLUMN`: its number from 1, or its name")
	set.StringVar(&f.list.ValueColumn, "value-column", "", "take values from a table's `COLUMN`")
	set.BoolVar(&f.header, "header", false, "the table has a header: leave it out, with any titles above it")
	set.BoolVar(&f.noHeader, "no-header", false, "the table has no header")
	set.StringVar(&f.delimiter, "delimiter", "", "the `CHARACTER` between CSV cells, if that is unclear: ',' ';' '|' or tab")
	set.BoolVar(&f.watch, "watch", false, "keep running, and rebuild when a source changes")
	set.BoolVar(&f.allowEmpty, "allow-empty", false, "with --watch, let a pack without keys replace one that has some")

	for flag, choices := range map[string][]string{
		"case":      {"exact", "ascii", "unicode"},
		"format":    {"txt", "tsv", "csv", "json", "toml"},
		"encoding":  {"utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1251", "shift_jis", "gbk", "big5", "euc-kr"},
		"delimiter": {"tab"}, "word-chars": nil, "comment": nil, "column": nil, "value-column": nil,
	} {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	}
}

// completeSource offers the built-in dialects, and otherwise leaves it to the shell to offer files.
func completeSource(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	var offers []string
	for _, name := range dialects.Names() {
		if offer := builtinPrefix + name; strings.HasPrefix(typed, "builtin") && strings.HasPrefix(offer, typed) {
			offers = append(offers, offer)
		}
	}
	return offers, cobra.ShellCompDirectiveDefault
}

// job checks the command line, and returns the work that it asks for.
func (f *flags) job(cmd *cobra.Command, args []string) (*job, error) {
	if err := f.check(args); err != nil {
		return nil, err
	}
	j := &job{cmd: cmd, output: f.output, options: builder.Options{WordChars: f.wordChars}, caseIsSet: f.caseName != ""}
	if j.caseIsSet {
		var err error
		if j.options.Case, err = format.ParseCase(f.caseName); err != nil {
			return nil, err
		}
	}
	if err := f.loose.apply(j); err != nil {
		return nil, err
	}
	options, err := f.listOptions()
	if err != nil {
		return nil, err
	}
	for _, arg := range args {
		s := source{arg, options}
		// Beside other sources, --format is meant for the lists.
		if s.options.Format == "" || len(args) > 1 && builder.FormatOf(arg) == builder.TOML {
			s.options.Format = builder.FormatOf(arg)
		}
		j.sources = append(j.sources, s)
	}
	if f.watch && len(j.files()) == 0 {
		return nil, errors.New("--watch needs a file among the sources")
	}
	return j, cmp.Or(tryOptions(j.options, options), checkTableFlags(cmd, j.sources))
}

func (f *flags) check(args []string) error {
	stdin := slices.Index(args, standardStream)
	switch {
	case isStrayArgument(f.list.Comment):
		return fmt.Errorf("--comment takes a marker, as in --comment '#', but was given %q", f.list.Comment)
	case len(args) == 0:
		return errors.New("name a source, as in: trie-pack words.txt -o words.trie")
	case f.output == "":
		return errors.New("name the pack to write with -o, as in: -o words.trie")
	case stdin >= 0 && slices.Contains(args[stdin+1:], standardStream):
		return errors.New("standard input can be read only once")
	case f.watch && (stdin >= 0 || f.output == standardStream):
		return errors.New("--watch needs files, not standard input or output")
	case f.allowEmpty && !f.watch:
		return errors.New("--allow-empty is for --watch; without it an empty list always builds")
	case f.header && f.noHeader:
		return errors.New("choose either --header or --no-header")
	}
	return nil
}

// isStrayArgument spots the source or flag that a bare --comment has taken for its marker.
func isStrayArgument(marker string) bool {
	info, err := os.Stat(marker)
	return err == nil && info.Mode().IsRegular() || builder.FormatOf(marker) != "" ||
		strings.HasPrefix(marker, builtinPrefix) || strings.HasPrefix(marker, "-") && strings.Trim(marker, "-") != ""
}

func (f *flags) listOptions() (builder.ListOptions, error) {
	options := f.list
	options.Format = builder.Format(strings.ToLower(strings.TrimPrefix(f.format, ".")))
	switch {
	case f.header:
		options.Header = builder.HeaderPresent
	case f.noHeader:
		options.Header = builder.HeaderAbsent
	}
	switch {
	case f.delimiter == "tab", f.delimiter == `\t`:
		options.Delimiter = '\t'
	case utf8.RuneCountInString(f.delimiter) == 1:
		options.Delimiter, _ = utf8.DecodeRuneInString(f.delimiter)
	case f.delimiter != "":
		return options, fmt.Errorf("--delimiter takes one character or the word tab, not %q", f.delimiter)
	}
	return options, nil
}

// tryOptions builds an empty list, so that a wrong option shows before a long
// read, or before --watch settles in to wait.
func tryOptions(pack builder.Options, list builder.ListOptions) error {
	if list.Format == builder.TOML {
		list.Format = builder.Text
	}
	b := builder.New(pack)
	err := b.AddList("", strings.NewReader(""), list)
	if err == nil && pack.WordChars != "" {
		_, err = b.Build()
	}
	return err
}

// checkTableFlags refuses a flag that every source would ignore.
func checkTableFlags(cmd *cobra.Command, sources []source) error {
	if slices.ContainsFunc(sources, source.mayBeTable) {
		return nil
	}
	for _, flag := range []string{"column", "value-column", "header", "delimiter"} {
		if cmd.Flags().Changed(flag) {
			return fmt.Errorf("--%s is for tables, and no source is one; pass --format csv or tsv if it is", flag)
		}
	}
	return nil
}
