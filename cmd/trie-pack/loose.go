package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

// looseFlags are the flags of loose matching, as they were typed.
type looseFlags struct {
	folds, ignore, equate []string
	all                   bool
}

func (f *looseFlags) register(cmd *cobra.Command) {
	set := cmd.Flags()
	set.StringArrayVar(&f.folds, "fold", nil, "pass over a `LIST` of differences: forms, accents, case, spaces or invisible")
	set.BoolVar(&f.all, "loose", false, "pass over all five")
	set.StringArrayVar(&f.ignore, "ignore", nil, "pass over a `CLASS` of characters, such as '[.*_]'")
	set.StringArrayVar(&f.equate, "equate", nil, "take the characters on each line of `FILE` as equal, such as a@4")
	for flag, choices := range map[string][]string{"fold": {"forms", "accents", "case", "spaces", "invisible"}, "ignore": nil} {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	}
}

// apply checks the flags and puts them in the job.
func (f *looseFlags) apply(j *job) error {
	switch {
	case slices.Contains(f.folds, ""):
		return errors.New("--fold takes a list, as in --fold forms,case")
	case len(f.ignore) > 1 || slices.Contains(f.ignore, ""):
		return errors.New("--ignore takes one class with all the characters, as in --ignore '[.*_]'")
	case slices.Contains(f.equate, standardStream):
		return errors.New("--equate needs a file, not standard input")
	case f.all:
		j.options.Fold = format.FoldAll
	}
	for _, list := range f.folds {
		fold, err := format.ParseFold(list)
		if err != nil {
			return err
		}
		j.options.Fold |= fold
	}
	j.equate = f.equate
	if len(f.ignore) == 0 {
		return nil
	}
	// A wrong class should show before a long read, or before --watch settles in to wait.
	j.options.Ignore = f.ignore[0]
	_, err := builder.New(builder.Options{Ignore: j.options.Ignore}).Build()
	return err
}

// readEquate reads the --equate files, anew for each build.
func (j *job) readEquate(b *builder.Builder) error {
	for _, path := range j.equate {
		if err := b.EquateFile(path); err != nil {
			return err
		}
	}
	return nil
}
