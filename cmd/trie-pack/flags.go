package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
)

// flags is the command line as it was typed.
type flags struct {
	output, caseName, wordChars   string
	duplicates                    string
	sources                       sourceFlags
	loose                         looseFlags
	lookupOnly, watch, allowEmpty bool
}

func (f *flags) register(cmd *cobra.Command) {
	set := cmd.Flags()
	set.SortFlags = false
	set.StringVarP(&f.output, "output", "o", "", "write the pack to `OUT`, or to standard output for -")
	set.StringVar(&f.caseName, "case", "", "compare keys by `MODE`: exact (default), ascii or unicode")
	f.loose.register(cmd)
	set.StringVar(&f.wordChars, "word-chars", "", "the `CLASS` of word characters for whole-word searches, such as '[\\w-]'")
	set.StringVar(&f.duplicates, "duplicates", "error", "the `RULE` for one key with two values: error, first, last, or join with commas")
	f.sources.register(cmd)
	set.BoolVar(&f.lookupOnly, "lookup-only", false, "leave out the tables that only speed up search, for a smaller pack")
	set.BoolVar(&f.watch, "watch", false, "keep running, and rebuild when a source changes")
	set.BoolVar(&f.allowEmpty, "allow-empty", false, "with --watch, let a pack without keys replace one that has some")

	offerChoices(cmd, map[string][]string{"case": {"exact", "ascii", "unicode"}, "duplicates": duplicatesNames, "word-chars": nil})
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
	if err := cmp.Or(f.sources.check(), f.check(args)); err != nil {
		return nil, err
	}
	j := &job{cmd: cmd, output: f.output, options: builder.Options{WordChars: f.wordChars, LookupOnly: f.lookupOnly}, caseIsSet: f.caseName != ""}
	if j.caseIsSet {
		var err error
		if j.options.Case, err = format.ParseCase(f.caseName); err != nil {
			return nil, err
		}
	}
	if err := f.loose.apply(j); err != nil {
		return nil, err
	}
	var err error
	if j.options.Duplicates, err = parseDuplicates(f.duplicates); err != nil {
		return nil, err
	}
	if j.sources, err = f.sources.sources(cmd, args); err != nil {
		return nil, err
	}
	if f.watch && len(j.files()) == 0 {
		return nil, errors.New("--watch needs a file among the sources")
	}
	return j, tryOptions(j.options)
}

func (f *flags) check(args []string) error {
	lists := slices.Concat(args, f.sources.allow)
	stdin := slices.Index(lists, standardStream)
	switch {
	case len(args) == 0:
		return errors.New("name a source, as in: trie-pack words.txt -o words.trie")
	case f.output == "":
		return errors.New("name the pack to write with -o, as in: -o words.trie")
	case stdin >= 0 && slices.Contains(lists[stdin+1:], standardStream):
		return errors.New("standard input can be read only once")
	case f.watch && (stdin >= 0 || f.output == standardStream):
		return errors.New("--watch needs files, not standard input or output")
	case f.allowEmpty && !f.watch:
		return errors.New("--allow-empty is for --watch; without it an empty list always builds")
	}
	return nil
}

// tryOptions builds an empty pack, so that a wrong option shows before a long
// read, or before --watch settles in to wait.
func tryOptions(options builder.Options) error {
	if options.WordChars == "" {
		return nil
	}
	_, err := builder.New(options).Build()
	return err
}
