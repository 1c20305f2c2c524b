package main

import (
	"os"

	"github.com/triepack/triepack/internal/sys/filewatch"
)

// samePlace reports whether two paths name one regular file, or will once it exists.
func samePlace(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	if first != nil && second != nil {
		return a == b || first.Mode().IsRegular() && os.SameFile(first, second)
	}
	return filewatch.Resolve(a) == filewatch.Resolve(b)
}

// namesOutput reports whether the arguments have -o. Then they ask for a build,
// even if the first source has the name of a sub-command.
func namesOutput(args []string) bool {
	probe := newCommand()
	_ = probe.ParseFlags(args) // The real command reports the error.
	return probe.Flags().Changed("output")
}
