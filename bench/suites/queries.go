package suites

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/blevesearch/vellum"
	"github.com/blevesearch/vellum/levenshtein"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
)

func init() {
	register("queries", func(s *harness.Suite) {
		s.Case("fuzzy-1-edit", func(c *harness.Case) { queryFuzzy(c, 1, 1000) })
		s.Case("fuzzy-2-edits", func(c *harness.Case) { queryFuzzy(c, 2, 200) })
		s.Case("domains", queryDomains)
		s.Case("mask-secrets", maskSecrets)
	})
}

const codespellDictionary = "/usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt"

// misspellings returns count of codespell's misspellings, evenly spaced.
func misspellings(c *harness.Case, count int) [][]byte {
	if _, err := os.Stat(codespellDictionary); err != nil {
		c.Check(fmt.Errorf("%w: install Debian's codespell", err))
	}
	lines, words := c.Lines(codespellDictionary), make([][]byte, count)
	for i := range words {
		words[i], _, _ = bytes.Cut(lines[i*len(lines)/count], []byte("->"))
	}
	return words
}

// queryFuzzy finds all the words near each misspelling. The keys are sorted, so
// that an id here is a value in vellum's transducer.
func queryFuzzy(c *harness.Case, edits, count int) {
	keys, words := c.Lines(c.Path("keys-all.txt")), misspellings(c, count)
	slices.SortFunc(keys, bytes.Compare)
	c.Operations(len(words), "word")
	c.Notef("all of %d keys within distance %d of %d misspellings, evenly spaced in codespell's list; a swap is one edit for both",
		len(keys), edits, len(words))
	c.Notef("vellum's automaton builder is made beforehand; it makes a DFA for each word, and does not sort by distance")

	pack := openPack(c, buildList(c, builder.Options{}, keys), bestKernel())
	enterQueries(c.Ours, "fuzzy", func(found func(query, key int)) {
		for i, word := range words {
			for m := range pack.LookupFuzzy(word, edits) {
				found(i, m.Key)
			}
		}
	})

	fst := sortedTransducer(c, keys)
	automata, err := levenshtein.NewLevenshteinAutomatonBuilder(uint8(edits), true)
	c.Check(err)
	enterQueries(c.Peer, "vellum", func(found func(query, key int)) {
		for i, word := range words {
			dfa, err := automata.BuildDfa(string(word), uint8(edits))
			c.Check(err)
			near, err := fst.Search(dfa, nil, nil)
			for ; err == nil; err = near.Next() {
				_, rank := near.Current()
				found(i, int(rank))
			}
			if !errors.Is(err, vellum.ErrIteratorDone) {
				c.Check(err)
			}
		}
	})
	c.Target("fuzzy", "vellum", 2)
}

// enterQueries enters a pass that reports each query's keys, with their digest.
func enterQueries(enter func(string, func() int) *harness.Entrant, name string, pass func(found func(query, key int))) {
	enter(name, func() (count int) {
		pass(func(int, int) { count++ })
		return count
	}).Digest(func(d *harness.Digest) { pass(d.Add) })
}

func sortedTransducer(c *harness.Case, sorted [][]byte) *vellum.FST {
	var file bytes.Buffer
	b, err := vellum.New(&file, nil)
	c.Check(err)
	for rank, key := range sorted {
		c.Check(b.Insert(key, uint64(rank)))
	}
	c.Check(b.Close())
	fst, err := vellum.Load(file.Bytes())
	c.Check(err)
	return fst
}
