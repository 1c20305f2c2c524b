// Package search builds the tables that only speed up search: a prefilter that
// skips most of a text, and Aho-Corasick automata for the texts where it cannot.
// Package scan/internal/search explains how they work together.
//
// For the keys he, she, his, hers and her, the backward automaton is the trie of
// eh, ehs, sih, sreh and reh. Its state for "sreh" fails to that for "reh", and
// that to "eh", which gives the links hers, her, he.
//
// Its choices affect only speed. They use integers alone, so that every machine
// makes the same ones.
package search

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

const (
	// maxStates keeps both automata within a pack's limit, and the keys within an output's.
	maxStates = search.MaxOutputKeys / 2
	// maxTextBytes of keys and values leave room for them.
	maxTextBytes = format.MaxPackBytes / 4
	// statesPerKey is what a large dictionary may spend on speed alone.
	statesPerKey = 5

	// A full table is some three times as fast as a double array, and ten times as
	// large. It may be large where it will do most of the work.
	denseTableBytes, spareTableBytes = 2 << 20, 128 << 10
)

// Build returns the tables for a list. A dialect is seldom searched, so it never
// gets a full table.
func Build(v *keys.Vocabulary, dialect bool) search.Filter {
	if v.Keys.Len() == 0 {
		return search.Filter{}
	}
	c := takeCensus(&v.Keys.Folded, v.Fold.Case)
	filter := c.filter()
	if v.Fold.Case == format.Unicode {
		filter.Capitals = capitals(&v.Fold)
	}
	if v.Keys.TextBytes() > maxTextBytes {
		return filter
	}
	if needs := c.needs(&filter); needs.backward {
		addAutomata(&filter, v, needs, needs.tableBytes(dialect))
	}
	return filter
}

func (n needs) tableBytes(dialect bool) int {
	switch {
	case dialect:
		return 0
	case n.dense:
		return denseTableBytes
	default:
		return spareTableBytes
	}
}

func addAutomata(filter *search.Filter, v *keys.Vocabulary, needs needs, tableBytes int) {
	pool, limit := &v.Keys.Folded, maxStates
	if !needs.forward {
		limit = min(limit, cachedBytes+statesPerKey*pool.Len())
	}
	classes := byteClasses(pool, &v.Fold)
	t := growTree(pool, classes, backward, limit)
	if t == nil {
		return
	}
	outputs := backwardOutputs(t)
	filter.Links = buildLinks(v, t, outputs)
	if t.size() <= search.MaxTableStates && 2*classCount(classes)*t.size() <= tableBytes {
		filter.Backward = fullTable(t, classes, outputs)
	} else {
		filter.Backward = backwardArray(t, classes, outputs)
	}
	if needs.forward {
		if t = growTree(pool, classes, forward, limit); t != nil {
			filter.Forward = forwardArray(t, classes)
		}
	}
}
