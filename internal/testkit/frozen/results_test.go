package frozen_test

import (
	"fmt"
	"slices"
	"strings"
	"testing/iotest"

	"github.com/cespare/xxhash/v2"

	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// record is the JSON file beside a pack.
type record struct {
	Text    string   `json:"text"`
	Queries []string `json:"queries"`
	// Results holds, by operation, a line for each result.
	Results map[string][]string `json:"results"`
}

// results runs the operations of the first release on the record's inputs.
func (r *record) results(pack *loader.Pack) map[string][]string {
	results := map[string][]string{}
	note := func(operation, line string) { results[operation] = append(results[operation], line) }
	text := []byte(r.Text)

	note("pack", fmt.Sprintf("%q, case %v, %d keys, checksum %016x", pack.Name(), pack.Case(), pack.Len(), pack.Checksum()))
	note("all keys", keysDigest(pack))
	for _, query := range r.Queries {
		id, _ := pack.LookupString(query)
		note("lookup", fmt.Sprintf("%q: %s", query, describeKey(pack, id)))
		prefix, _ := pack.LongestPrefix([]byte(query))
		note("longest prefix", fmt.Sprintf("%q: key %d, %d bytes, %d lines, %d columns", query, prefix.Key, prefix.End, prefix.Lines, prefix.Columns))
	}
	for operation, options := range map[string][]scan.FindOption{
		"find":                    nil,
		"find words":              {scan.WholeWords},
		"find overlapping":        {scan.Overlapping},
		"find overlapping, words": {scan.Overlapping, scan.WholeWords},
	} {
		var matches strings.Builder
		for m := range pack.Find(text, options...) {
			fmt.Fprintf(&matches, "%d@%d-%d ", m.Key, m.Start, m.End)
		}
		note(operation, matches.String())
	}
	note("replace", string(pack.Replace(nil, text, scan.WithValues())))
	for t := range pack.Tokens(text) {
		if t.Kind != scan.ErrorKind || pack.Name() != "" { // Most of a list's tokens are errors.
			note("tokens", fmt.Sprintf("%d:%d %s %d@%d-%d", t.Line, t.Column, pack.KindName(t.Kind), t.Key, t.Start, t.End))
		}
	}
	return results
}

// resultsWithQueries adds the operations of release 1.1.
func (r *record) resultsWithQueries(pack *loader.Pack) map[string][]string {
	results := r.results(pack)
	note := func(operation, line string) { results[operation] = append(results[operation], line) }
	text := []byte(r.Text)

	note("fold", pack.Fold().String())
	for _, query := range r.Queries {
		domain, found := pack.LookupDomainString(query)
		note("domain", fmt.Sprintf("%q: %v %v", query, domain, found))
		note("prefixes", fmt.Sprintf("%q: %v", query, slices.Collect(pack.Prefixes([]byte(query)))))
		note("fuzzy", fmt.Sprintf("%q: %v", query, slices.Collect(pack.LookupFuzzy([]byte(query), 1))))
	}
	note("first listed", fmt.Sprint(slices.Collect(pack.Find(text, scan.FirstListed))))
	note("first listed, words", fmt.Sprint(slices.Collect(pack.Find(text, scan.FirstListed, scan.WholeWords))))
	var masked strings.Builder
	err := pack.ReplaceReader(&masked, iotest.OneByteReader(strings.NewReader(r.Text)), scan.WithMask('#'))
	note("masked stream", fmt.Sprintf("%q, %v", masked.String(), err))
	return results
}

func describeKey(pack *loader.Pack, id int) string {
	if id < 0 {
		return "none"
	}
	value, ok := pack.Value(id)
	if !ok {
		return fmt.Sprintf("key %d %q", id, pack.Key(id))
	}
	return fmt.Sprintf("key %d %q = %q", id, pack.Key(id), value)
}

// keysDigest covers each key in the trie's order, as the hash finds it.
func keysDigest(pack *loader.Pack) string {
	digest := xxhash.New()
	for id := range pack.KeysWithPrefix(nil) {
		found, _ := pack.LookupString(pack.Key(id))
		fmt.Fprintln(digest, id, describeKey(pack, found))
	}
	return fmt.Sprintf("%016x", digest.Sum64())
}
