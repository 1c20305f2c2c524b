package main

import (
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/grep"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/ignore"
)

// grepFlags have GNU grep's names, and ripgrep's for what it lacks.
type grepFlags struct {
	lists, keys       []string
	ignoreCase, watch bool

	plain        grep.Options // those that flags set as they are
	count, quiet bool
	// names and listing are nil and Lines until a flag sets them.
	names   *bool
	listing grep.Report
	context int
	colour  string

	tree                 ignore.Options
	recursive, searchZip bool
}

func (f *grepFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	// Of two flags that contradict each other, the later one holds.
	choice := func(name, short, usage string, set func()) {
		flags.BoolFuncP(name, short, usage, func(value string) error {
			on, err := strconv.ParseBool(value)
			if on {
				set()
			}
			return err
		})
	}
	flags.StringArrayVarP(&f.lists, "file", "f", nil, "take a key from each line of `LIST`, in place of PACK")
	flags.StringArrayVarP(&f.keys, "regexp", "e", nil, "take `TEXT` as a key, in place of PACK")
	flags.BoolP("fixed-strings", "F", false, "no effect: keys are always plain text")
	flags.BoolVarP(&f.ignoreCase, "ignore-case", "i", false, "ignore case, with -f or -e")
	flags.BoolVar(&f.watch, "watch", false, "follow changes to PACK, switching versions between lines")

	flags.BoolVarP(&f.plain.WholeWords, "word-regexp", "w", false, "match whole words only")
	flags.BoolVarP(&f.plain.WholeLines, "line-regexp", "x", false, "match whole lines only")
	flags.BoolVarP(&f.plain.Invert, "invert-match", "v", false, "select the lines without a match")
	flags.Int64VarP(&f.plain.MaxLines, "max-count", "m", 0, "stop after `N` selected lines in each file")

	flags.BoolVarP(&f.count, "count", "c", false, "print only the number of selected lines in each file")
	choice("files-with-matches", "l", "print only the names of files with a selected line", func() { f.listing = grep.NameIfAny })
	choice("files-without-match", "L", "print only the names of files without one", func() { f.listing = grep.NameIfNone })
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing, and stop at the first selected line")
	flags.BoolVarP(&f.plain.OnlyMatches, "only-matching", "o", false, "print only the matches, each on a line")
	flags.BoolVarP(&f.plain.LineNumbers, "line-number", "n", false, "print line numbers")
	flags.BoolVarP(&f.plain.ByteOffsets, "byte-offset", "b", false, "print the offset of each line, or with -o of each match")
	choice("with-filename", "H", "print file names even for one file", func() { f.names = new(true) })
	choice("no-filename", "h", "print no file names", func() { f.names = new(false) })
	flags.IntVarP(&f.plain.After, "after-context", "A", 0, "print `N` lines after each selected one")
	flags.IntVarP(&f.plain.Before, "before-context", "B", 0, "print `N` lines before each selected one")
	flags.IntVarP(&f.context, "context", "C", 0, "print `N` lines before and after")
	flags.StringVar(&f.colour, "color", "auto", "colour the output: `WHEN` is always, never or auto")
	flags.Lookup("color").NoOptDefVal = "auto"

	flags.BoolVarP(&f.plain.BinaryAsText, "text", "a", false, "search and print binary files as text")
	flags.BoolVarP(&f.recursive, "recursive", "r", false, "with no FILE, search the current directory")
	flags.BoolVar(&f.tree.Hidden, "hidden", false, "search hidden files and directories too")
	flags.BoolVar(&f.tree.NoIgnore, "no-ignore", false, "disregard .gitignore and the other ignore files")
	flags.StringArrayVarP(&f.tree.Globs, "glob", "g", nil, "search only files that match `GLOB`, or after ! leave them out")
	flags.BoolVar(&f.searchZip, "search-zip", false, "search the compressed files in directories too")
	batch.AddFlags(cmd)
	flags.Bool("help", false, "help for grep") // Cobra's own would take -h.
}

// compiles reports whether the keys come from flags, and not from a PACK.
func (f *grepFlags) compiles() bool { return len(f.lists)+len(f.keys) > 0 }

func (f *grepFlags) options(cmd *cobra.Command, severalFiles bool) (grep.Options, error) {
	o, given := f.plain, cmd.Flags().Changed
	switch {
	case f.quiet:
		o.Report = grep.StatusOnly
	case f.listing != grep.Lines:
		o.Report = f.listing
	case f.count:
		o.Report = grep.Count
	}
	o.WholeWords = o.WholeWords && !o.WholeLines
	if o.FileNames = severalFiles; f.names != nil {
		o.FileNames = *f.names
	}
	if !given("max-count") || o.MaxLines < 0 {
		o.MaxLines = grep.NoLimit
	}

	if min(o.Before, o.After, f.context) < 0 {
		return o, cli.UsageError(cmd, "a number of context lines can't be negative")
	}
	o.Separators = given("before-context") || given("after-context") || given("context")
	if !given("before-context") {
		o.Before = f.context
	}
	if !given("after-context") {
		o.After = f.context
	}

	style := cli.NewStyle(cmd.OutOrStdout())
	if f.colour != "always" && f.colour != "never" && f.colour != "auto" {
		return o, cli.UsageError(cmd, "--color is always, never or auto, not %q", f.colour)
	}
	if o.Terminal = style.Terminal; f.colour == "always" || f.colour == "auto" && style.Colour {
		o.Palette = grep.NewPalette(os.Getenv("GREP_COLORS"))
	}
	return o, nil
}
