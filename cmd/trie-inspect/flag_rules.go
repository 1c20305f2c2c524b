package main

import (
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
)

// given returns those of the named flags that are on the command line. A switch
// that is set to false does not count.
func given(cmd *cobra.Command, names ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		flag := cmd.Flags().Lookup(name)
		return !flag.Changed || flag.Value.Type() == "bool" && flag.Value.String() == "false"
	})
}

// atMostOneOf refuses flags that contradict each other.
func atMostOneOf(cmd *cobra.Command, names ...string) error {
	if both := given(cmd, names...); len(both) > 1 {
		return cli.UsageError(cmd, "--%s and --%s cannot be used together", both[0], both[1])
	}
	return nil
}

// limitFlag is --limit.
type limitFlag struct{ most int }

func (f *limitFlag) addTo(cmd *cobra.Command, usage string) {
	cmd.Flags().IntVar(&f.most, "limit", 0, usage)
}

// check refuses a negative limit, and makes an absent one endless.
func (f *limitFlag) check(cmd *cobra.Command) error {
	if !cmd.Flags().Changed("limit") {
		f.most = math.MaxInt
	}
	if f.most < 0 {
		return cli.UsageError(cmd, "--limit takes 0 or more, not %d", f.most)
	}
	return nil
}
