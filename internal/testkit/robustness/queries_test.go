package robustness

import (
	"bytes"
	"unicode/utf8"

	"github.com/triepack/triepack/scan"
)

// fuzzyEvery spares most words the costliest query.
const fuzzyEvery = 8

// query runs the queries on word i, for which Lookup gave id.
func (e *exercise) query(i int, word []byte, id int, longest scan.Prefix) {
	last := scan.Prefix{Key: -1}
	for prefix := range e.pack.Prefixes(word) {
		e.checkKey("Prefixes", prefix.Key)
		if prefix.End <= 0 || prefix.End < last.End || prefix.End > len(word) {
			failf("%q has the prefix %+v after %+v", word, prefix, last)
		}
		last = prefix
	}
	if e.sound && last != longest {
		failf("Verify passed, but the prefixes of %q end with %+v, and the longest is %+v", word, last, longest)
	}

	host := append([]byte("www.a-b."), word...)
	if m, found := e.pack.LookupDomain(host); found {
		e.checkKey("LookupDomain", m.Key)
		if m.Start < 0 || m.End < m.Start || m.End > len(host) {
			failf("%q has the domain %+v", host, m)
		}
		e.note("LookupDomain", i, m.Key, m.Start, m.End)
	}

	if i%fuzzyEvery == 0 {
		e.fuzzy(word, i/fuzzyEvery%scan.MaxEdits+1, id)
	}
}

func (e *exercise) fuzzy(word []byte, edits, id int) {
	equal, count, last := -1, 0, 0
	for m := range e.pack.LookupFuzzy(word, edits) {
		e.checkKey("LookupFuzzy", m.Key)
		if m.Distance < last || m.Distance > edits {
			failf("%q is at distance %d from key %d, after %d and within %d", word, m.Distance, m.Key, last, edits)
		}
		if m.Distance == 0 {
			equal = m.Key
		}
		count, last = count+1, m.Distance
	}
	if e.sound && equal != id {
		failf("Verify passed, but %q is key %d, and no edit from key %d", word, id, equal)
	}
	e.note("LookupFuzzy", count, last)
}

// merge runs the replacements that cover every occurrence, and one that reads keys and values.
func (e *exercise) merge() {
	masked := e.pack.Replace(nil, e.text, scan.WithMask('*'))
	var streamed bytes.Buffer
	if err := e.pack.ReplaceReader(&streamed, &cutReader{e.text}, scan.WithMask('*')); err != nil {
		failf("ReplaceReader: %v", err)
	}
	if e.sound && (!bytes.Equal(masked, streamed.Bytes()) || utf8.RuneCount(masked) != utf8.RuneCount(e.text)) {
		failf("Verify passed, but %q is masked as %q, and in a stream as %q", e.text, masked, streamed.Bytes())
	}
	template, err := scan.WithTemplate("{key}{value}")
	if err != nil {
		failf("WithTemplate: %v", err)
	}
	e.note("Replace", len(masked), len(e.pack.Replace(nil, e.text, template.KeepCase())))
}
