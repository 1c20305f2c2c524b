// Package suites defines the benchmark's comparisons, one file for each suite.
package suites

import (
	"slices"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
)

var registered []*harness.Suite

// register adds a suite. Each suite's file calls it from init.
func register(name string, define func(*harness.Suite)) {
	suite := &harness.Suite{Name: name}
	define(suite)
	registered = append(registered, suite)
}

// All returns the suites in order of name.
func All() []*harness.Suite {
	return slices.SortedFunc(slices.Values(registered), func(a, b *harness.Suite) int {
		return strings.Compare(a.Name, b.Name)
	})
}
