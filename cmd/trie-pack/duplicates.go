package main

import (
	"fmt"
	"slices"

	"github.com/triepack/triepack/builder"
)

// duplicatesNames are the words of --duplicates.
var duplicatesNames = []string{
	builder.DuplicatesError: "error", builder.DuplicatesFirst: "first", builder.DuplicatesLast: "last", builder.DuplicatesJoin: "join",
}

func parseDuplicates(name string) (builder.Duplicates, error) {
	rule := slices.Index(duplicatesNames, name)
	if rule < 0 {
		return 0, fmt.Errorf("--duplicates takes error, first, last or join, not %q", name)
	}
	return builder.Duplicates(rule), nil
}
