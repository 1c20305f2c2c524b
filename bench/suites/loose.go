package suites

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

const (
	// unicodeCase is the entrant that the loose suite's targets are shares of.
	unicodeCase = "unicode case"
	findsMore   = "loose matching finds more spellings"
)

func init() {
	register("loose", func(s *harness.Suite) {
		s.Case("english", func(c *harness.Case) { looseWords(c, findInProse(c, findListSize)) })
		s.Case("russian", func(c *harness.Case) { looseWords(c, findRussian(c)) })
		s.Case("allow-list", looseAllowList)
		s.Case("floor-of-folding", looseFloorOfFolding)
		s.Case("floor-of-search", looseFloorOfSearch)
		for _, name := range []string{"go", "1000", "all"} {
			s.Case("case-blind-lookup-"+name, func(c *harness.Case) { caseBlindLookup(c, standardLookupSet(c, name)) })
		}
	})
}

func countMatches(pack *loader.Pack, text []byte, options ...scan.FindOption) (found int) {
	for range pack.Find(text, options...) {
		found++
	}
	return found
}

func looseWords(c *harness.Case, w findWork) {
	keys, text := c.Lines(w.keysPath), c.Read(w.textPath)
	c.Bytes(len(text))
	c.Notef("Find with 1,000 words, built with --loose and with --case unicode, on each kernel")
	loose, plain := buildList(c, builder.Options{Fold: format.FoldAll}, keys), buildList(c, builder.Options{Case: format.Unicode}, keys)
	for _, kernel := range cpu.Available() {
		ours, base := openPack(c, loose, kernel), openPack(c, plain, kernel)
		name, baseName := "loose, "+kernel.String(), unicodeCase+", "+kernel.String()
		c.Ours(name, func() int { return countMatches(ours, text) })
		c.Ours(baseName, func() int { return countMatches(base, text) }).Differs(findsMore)
		c.Target(name, baseName, 1.0/3)
	}
	enterTransformers(c, keys, text[:min(len(text), 1<<20)])
}

// enterTransformers enters what one does without loose matching: fold a copy of the
// text with x/text, and search that. It loses the offsets, and squeezes no spaces.
func enterTransformers(c *harness.Case, keys [][]byte, text []byte) {
	dropped := runes.Predicate(func(r rune) bool { return unicode.In(r, unicode.Mn, unicode.Cf) })
	chain := transform.Chain(norm.NFKD, runes.Remove(dropped), cases.Fold())
	fold := func(dst, text []byte) []byte {
		dst, _, err := transform.Append(chain, dst, text)
		c.Check(err)
		return dst
	}
	var foldedKeys [][]byte
	for _, key := range keys {
		foldedKeys = append(foldedKeys, fold(nil, key))
	}
	exact, buffer := openPack(c, buildList(c, builder.Options{}, foldedKeys), bestKernel()), make([]byte, 0, 2*len(text))
	c.Peer("x/text, then a search", func() int { return countMatches(exact, fold(buffer, text)) }).
		Work(len(text)).Differs("it runs NFKD, mark removal and case folding on the first MiB, and loses the offsets")
	c.Target("loose, "+bestKernel().String(), "x/text, then a search", 1)
}

// looseAllowList gives each key a phrase, so that no match can go untested.
func looseAllowList(c *harness.Case) {
	w := findInProse(c, findListSize)
	keys, text := c.Lines(w.keysPath), c.Read(w.textPath)
	c.Bytes(len(text))
	options := builder.Options{Case: format.Unicode}
	plain := openPack(c, buildList(c, options, keys), bestKernel())
	phrases := make([]string, len(keys))
	for m := range plain.Find(text) {
		const context = 6
		if phrases[m.Key] == "" && m.Start >= context && m.End+context <= len(text) {
			phrases[m.Key] = string(text[m.Start-context : m.End+context])
		}
	}
	b := builder.New(options)
	for id, key := range keys {
		if c.Check(b.Add(string(key))); phrases[id] == "" {
			phrases[id] = fmt.Sprintf("the %s of a", key)
		}
		c.Check(b.Allow(phrases[id]))
	}
	data, err := b.Build()
	c.Check(err)
	allowing := openPack(c, data, bestKernel())
	c.Ours("allow-list", func() int { return countMatches(allowing, text) })
	c.Ours(unicodeCase, func() int { return countMatches(plain, text) }).Differs("it shields nothing")
	c.Notef("1,000 words with --case unicode, and for each a phrase: its first occurrence with 6 bytes on either side, "+
		"or a made-up one if it has none; they shield %d of %d matches", countMatches(plain, text)-countMatches(allowing, text), countMatches(plain, text))
	c.Target("allow-list", unicodeCase, 0.8)
}

// caseBlindLookup times single look-ups of the ASCII queries, half of them misses.
func caseBlindLookup(c *harness.Case, set lookupSet) {
	keys := c.Lines(set.keys)
	queries := slices.DeleteFunc(c.Lines(set.queries), func(query []byte) bool {
		return bytes.ContainsFunc(query, func(r rune) bool { return r > unicode.MaxASCII })
	})
	c.Operations(len(queries), "lookup")
	c.Notef("single look-ups of ASCII queries, half of them misses, in the same keys built with each option")
	for _, entrant := range []struct {
		name    string
		options builder.Options
	}{{"exact", builder.Options{}}, {"ascii case", builder.Options{Case: format.ASCII}}, {unicodeCase, builder.Options{Case: format.Unicode}}, {"loose", builder.Options{Fold: format.FoldAll}}} {
		pack := openPack(c, buildList(c, entrant.options, keys), bestKernel())
		c.Ours(entrant.name, func() int { return lookupEach(pack, queries) }).Differs("each option finds other spellings")
	}
	c.Target("ascii case", "exact", 1/1.3)
	c.Target(unicodeCase, "exact", 1/1.3)
}
