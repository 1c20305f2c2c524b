package tables

import "github.com/triepack/triepack/internal/flat"

// Filter is the optional search filter.
type Filter struct{}

// Describe sums up the section for people.
func (f *Filter) Describe() []Fact { return nil }

func readFilter(flat.Table) Filter { return Filter{} }
