package main

import (
	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/scan"
)

// query is what lookup asks of each word: at most one of these, or else the equal key.
type query struct {
	longestPrefix, allPrefixes, domain, fuzzy bool
	edits                                     int
}

// queryResult is a key, and what its query says of it.
type queryResult struct {
	scan.Prefix
	start, distance int
}

func (q *query) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&q.longestPrefix, "longest-prefix", false, "find the longest key that starts each word")
	flags.BoolVar(&q.allPrefixes, "all-prefixes", false, "find every key that starts each word, shortest first")
	flags.BoolVar(&q.domain, "domain", false, "take each word for a host name, and find the longest key that is it or a parent domain")
	flags.IntVar(&q.edits, "fuzzy", 0, "find the keys within `N` edits (0 to 3) of each word, nearest first")
}

func (q *query) check(cmd *cobra.Command) error {
	q.fuzzy = cmd.Flags().Changed("fuzzy")
	if q.edits < 0 || q.edits > scan.MaxEdits {
		return cli.UsageError(cmd, "--fuzzy takes 0 to %d edits, not %d", scan.MaxEdits, q.edits)
	}
	return atMostOneOf(cmd, "longest-prefix", "all-prefixes", "domain", "fuzzy")
}

func (q *query) takesPrefixes() bool { return q.longestPrefix || q.allPrefixes }

// each calls use with a word's results, until it returns false.
func (q *query) each(pack *packfile.Pack, word []byte, use func(queryResult) bool) {
	switch {
	case q.longestPrefix:
		if prefix, ok := pack.LongestPrefix(word); ok {
			use(queryResult{Prefix: prefix})
		}
	case q.allPrefixes:
		pack.Prefixes(word)(func(prefix scan.Prefix) bool { return use(queryResult{Prefix: prefix}) })
	case q.domain:
		if m, ok := pack.LookupDomain(word); ok {
			use(queryResult{Prefix: scan.Prefix{Key: m.Key, End: m.End}, start: m.Start})
		}
	case q.fuzzy:
		pack.LookupFuzzy(word, q.edits)(func(m scan.FuzzyMatch) bool {
			return use(queryResult{Prefix: scan.Prefix{Key: m.Key}, distance: m.Distance})
		})
	default:
		if id, ok := pack.Lookup(word); ok {
			use(queryResult{Prefix: scan.Prefix{Key: id}})
		}
	}
}

// matched returns the column after a result's id: the part of the word that the
// key covers, or a near key itself. An equal key has none.
func (q *query) matched(pack *packfile.Pack, word []byte, r *queryResult) []byte {
	switch {
	case q.fuzzy:
		return pack.Tables.Keys.Spelled.At(r.Key)
	case q.domain || q.takesPrefixes():
		return word[r.start:r.End]
	}
	return nil
}

// describe adds the JSON fields that belong to the query.
func (q *query) describe(o show.Object, r *queryResult) show.Object {
	switch {
	case q.fuzzy:
		return o.Int("distance", int64(r.distance))
	case q.domain:
		return o.Int("start", int64(r.start)).Int("end", int64(r.End))
	case q.takesPrefixes():
		return o.Int("end", int64(r.End)).Int("lines", int64(r.Lines)).Int("columns", int64(r.Columns))
	}
	return o
}
