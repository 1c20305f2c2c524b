package scan_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

var findOptionSets = []scan.FindOption{
	0, scan.WholeWords, scan.Overlapping, scan.WholeWords | scan.Overlapping, scan.FirstListed, scan.WholeWords | scan.FirstListed,
}

// findPath is a pack opened on one of the ways to search it.
type findPath struct {
	name string
	*loader.Pack
}

// findPaths opens a pack on each kernel, and once more without its filter.
func findPaths(t packtest.T, data []byte) []findPath {
	plain := packtest.Open(t, data, cpu.Portable)
	filter := &packtest.Tables(plain).Filter
	filter.Nibbles, filter.Grams, filter.Backward, filter.Forward = search.Nibbles{}, search.Grams{}, search.Automaton{}, search.Forward{}
	paths := []findPath{{"no filter", plain}}
	for _, kernel := range cpu.Available() {
		paths = append(paths, findPath{kernel.String(), packtest.Open(t, data, kernel)})
	}
	return paths
}

// bruteFind tries every key at every place, and uses none of a pack's tables.
// Of keys that are equal under mode, it must be given only the first.
func bruteFind(keys []string, mode format.Case, text []byte, options scan.FindOption) (matches []scan.Match) {
	for start := 0; start < len(text); start++ {
		var here []scan.Match
		for id, key := range keys {
			length, ok := bruteMatchLength(key, mode, text[start:])
			if ok && (options&scan.WholeWords == 0 || bruteWholeWord(text, start, start+length)) {
				here = append(here, scan.Match{Key: id, Start: start, End: start + length})
			}
		}
		slices.SortFunc(here, func(a, b scan.Match) int { return a.End - b.End })
		if options&scan.Overlapping == 0 && len(here) > 0 {
			if options&scan.FirstListed != 0 {
				slices.SortFunc(here, func(a, b scan.Match) int { return b.Key - a.Key })
			}
			here = here[len(here)-1:]
			start = here[0].End - 1
		}
		matches = append(matches, here...)
	}
	return matches
}

func bruteMatchLength(key string, mode format.Case, text []byte) (length int, ok bool) {
	for _, want := range key {
		got, size := utf8.DecodeRune(text[length:])
		if got == utf8.RuneError && size <= 1 {
			return 0, false
		}
		folds := mode == format.Unicode || mode == format.ASCII && max(got, want) < utf8.RuneSelf
		if got != want && (!folds || !strings.EqualFold(string(got), string(want))) {
			return 0, false
		}
		length += size
	}
	return length, true
}

func bruteWholeWord(text []byte, start, end int) bool {
	before, _ := utf8.DecodeLastRune(text[:start])
	first, _ := utf8.DecodeRune(text[start:])
	last, _ := utf8.DecodeLastRune(text[:end])
	after, _ := utf8.DecodeRune(text[end:])
	solo := func(r rune) bool {
		return r == 0x30fc || r == 0xff70 ||
			unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
	}
	joins := func(outer, inner rune) bool {
		return (outer == '_' || unicode.In(outer, unicode.L, unicode.M, unicode.Nd)) && !solo(outer) && !solo(inner)
	}
	return !joins(before, first) && !joins(after, last) && !unicode.IsMark(after)
}

// streamedMatches is what FindReader must make of matches, by a plain count.
func streamedMatches(text []byte, matches []scan.Match) (streamed []scan.StreamMatch) {
	counted := len(text) - len(bytes.TrimPrefix(text, []byte("\ufeff")))
	var line, column int64 = 1, 1
	for _, m := range matches {
		for counted < m.Start {
			r, size := utf8.DecodeRune(text[counted:])
			counted, column = counted+size, column+1
			if r == '\n' {
				line, column = line+1, 1
			}
		}
		streamed = append(streamed, scan.StreamMatch{
			Key: m.Key, Start: int64(m.Start), End: int64(m.End), Line: line, Column: column, Text: text[m.Start:m.End],
		})
	}
	return streamed
}

func tagMatch(dst []byte, key int, match []byte) []byte {
	return fmt.Appendf(dst, "<%d %s>", key, match)
}

func taggedText(text []byte, matches []scan.Match) (tagged []byte) {
	copied := 0
	for _, m := range matches {
		tagged, copied = tagMatch(append(tagged, text[copied:m.Start]...), m.Key, text[m.Start:m.End]), m.End
	}
	return append(tagged, text[copied:]...)
}

// piecesOf returns a reader whose reads end at the given offsets, among others.
func piecesOf(text []byte, cuts ...int) io.Reader {
	var pieces []io.Reader
	start := 0
	for _, cut := range append(slices.Sorted(slices.Values(cuts)), len(text)) {
		pieces, start = append(pieces, bytes.NewReader(text[start:cut])), cut
	}
	return io.MultiReader(pieces...)
}

// checkFind compares every operation on a whole text with the wanted matches.
func checkFind(t packtest.T, path findPath, text []byte, options scan.FindOption, want []scan.Match) {
	t.Helper()
	if got := slices.Collect(path.Find(text, options)); !slices.Equal(got, want) {
		t.Fatalf("%s: Find(%.300q, %d) = %v, want %v", path.name, text, options, got, want)
	}
	if got := path.Contains(text, options); got != (len(want) > 0) {
		t.Fatalf("%s: Contains(%.300q, %d) = %v", path.name, text, options, got)
	}
	var filled []scan.Match
	finder, batch := path.NewFinder(text, options), make([]scan.Match, 1+len(text)%3*20)
	for n := len(batch); n == len(batch); {
		n = finder.Fill(batch)
		filled = append(filled, batch[:n]...)
	}
	if !slices.Equal(filled, want) {
		t.Fatalf("%s: Fill on %.300q, %d gave %v, want %v", path.name, text, options, filled, want)
	}
	if options&scan.Overlapping == 0 {
		if got := path.Replace(nil, text, scan.WithFunc(tagMatch), options); !bytes.Equal(got, taggedText(text, want)) {
			t.Fatalf("%s: Replace(%.300q, %d) = %.300q", path.name, text, options, got)
		}
	}
}

// checkFindStream is checkFind for the forms that read, with reads cut as given.
func checkFindStream(t packtest.T, path findPath, text []byte, options scan.FindOption, want []scan.Match, cuts ...int) {
	t.Helper()
	var got []scan.StreamMatch
	for m, err := range path.FindReader(piecesOf(text, cuts...), options) {
		if err != nil {
			t.Fatalf("%s: %v", path.name, err)
		}
		m.Text = bytes.Clone(m.Text)
		got = append(got, m)
	}
	if streamed := streamedMatches(text, want); !slices.EqualFunc(got, streamed, sameStreamMatch) {
		t.Fatalf("%s: FindReader(%.300q cut at %v, %d) = %v, want %v", path.name, text, cuts, options, got, streamed)
	}
	if options&scan.Overlapping == 0 {
		var out bytes.Buffer
		err := path.ReplaceReader(&out, piecesOf(text, cuts...), scan.WithFunc(tagMatch), options)
		if err != nil || !bytes.Equal(out.Bytes(), taggedText(text, want)) {
			t.Fatalf("%s: ReplaceReader(%.300q cut at %v, %d) = %.300q, %v", path.name, text, cuts, options, &out, err)
		}
	}
}

func sameStreamMatch(a, b scan.StreamMatch) bool {
	return a.Key == b.Key && a.Start == b.Start && a.End == b.End &&
		a.Line == b.Line && a.Column == b.Column && bytes.Equal(a.Text, b.Text)
}
