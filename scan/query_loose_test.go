package scan_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

func openWithAllowed(t *testing.T, options builder.Options, keys []string, allowed ...string) *loader.Pack {
	t.Helper()
	b := builder.New(options)
	var err error
	for _, key := range keys {
		err = errors.Join(err, b.Add(key))
	}
	for _, phrase := range allowed {
		err = errors.Join(err, b.Allow(phrase))
	}
	if err != nil {
		t.Fatal(err)
	}
	return packtest.Open(t, packtest.Build(t, b), cpu.Portable)
}

// checkCovered wants each host to be covered by the given part of it, or by none.
func checkCovered(t *testing.T, pack *loader.Pack, parts map[string]string) {
	t.Helper()
	for host, want := range parts {
		if m, ok := pack.LookupDomainString(host); host[m.Start:m.End] != want || ok != (want != "") {
			t.Errorf("%.60q is covered by %q, %v, want %q", host, host[m.Start:m.End], ok, want)
		}
	}
}

func TestQueriesHeedAllowedPhrases(t *testing.T) {
	keys := []string{"t.example", "ads.cdn.t.example", "cl", "clang", "clangs", "glass", "slang"}
	for _, options := range []builder.Options{{Case: format.ASCII}, {Case: format.Unicode}, {Fold: format.FoldAll}} {
		pack := openWithAllowed(t, options, keys, "cdn.t.example", "clan", "glass", "slang")
		checkCovered(t, pack, map[string]string{
			"cdn.t.example":      "",
			"a.CDN.t.example.":   "",
			"ads.cdn.t.example":  "",
			"Ads.cdn.t.example":  "",
			"xcdn.t.example":     "t.example",
			"cdn.t.example.cl":   "cl",
			"cdn.a.T.example.":   "T.example",
			"under.the.glass":    "",
			"cdn.t.example.clan": "",
		})
		if got := slices.Collect(pack.Prefixes([]byte("Clangs"))); len(got) != 2 || got[0].End != 5 || got[1].End != 6 {
			t.Errorf("%+v: the prefixes are %v", options, got)
		}
		if got := slices.Collect(pack.LookupFuzzy([]byte("CLAN"), 2)); got != nil {
			t.Errorf("%+v: an allowed phrase is near %v", options, got)
		}
		if got := slices.Collect(pack.LookupFuzzy([]byte("glang"), 1)); len(got) != 1 || pack.Key(got[0].Key) != "clang" {
			t.Errorf("%+v: the near keys are %v", options, got)
		}
	}
}

func TestQueriesFoldLoosely(t *testing.T) {
	pack := openWithAllowed(t, builder.Options{Fold: format.FoldAll}, []string{"strasse.example", "café", "f", "fi"})
	checkCovered(t, pack, map[string]string{
		"ｗｗｗ．Straße．example．":           "Straße．example",
		"ﬁ.stra\u00adsse.example":       "stra\u00adsse.example",
		"a.CAFE\u0301.\u200b":           "CAFE\u0301",
		"a\u200bcafe":                   "",
		"cafe..":                        "",
		".":                             "",
		strings.Repeat("a.", 1e6) + "F": "F",
		strings.Repeat("a", 1e6) + "F":  "",
	})
	if got := slices.Collect(pack.Prefixes([]byte("ﬁne"))); !slices.Equal(got, []scan.Prefix{{Key: 3, End: 3, Columns: 1}}) {
		t.Errorf("the prefixes of a ligature are %v", got)
	}
	for word, want := range map[string]scan.FuzzyMatch{"ＣＡＦＥ": {Key: 1}, "cf\u200bae\u0301": {Key: 1, Distance: 1}, "STRAẞ.example": {Distance: 1}} {
		if got := slices.Collect(pack.LookupFuzzy([]byte(word), 1)); !slices.Equal(got, []scan.FuzzyMatch{want}) {
			t.Errorf("%q is near %v, want %v", word, got, want)
		}
	}

	// Dots that are passed over still part the labels.
	pack = openWithAllowed(t, builder.Options{Ignore: "[.-]"}, []string{"t.example"})
	checkCovered(t, pack, map[string]string{"www.t-example.": "t-example", "my-t.example": "", "tex.ample": "tex.ample"})
}

// Find has its own oracle for these packs, so its occurrences are the reference here.
func TestMergingInLooseAndAllowListPacks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	keys, parts := []string{"ab", "ba", "ass", "s b", "fia", "é"}, []string{"a", "A", "b", "ß", "s", "ﬁ", " ", "\r\n", "\u00ad", "e\u0301", "\xff"}
	for _, options := range []builder.Options{{Case: format.ASCII}, {Fold: format.FoldAll}} {
		path := findPath{options.Fold.String(), openWithAllowed(t, options, keys, "bab", "bass")}
		for i := range 300 {
			var text []byte
			for range 1 + random.IntN(30) {
				text = append(text, parts[random.IntN(1+random.IntN(len(parts)))]...)
			}
			words := []scan.FindOption{0, 0, scan.WholeWords}[i%3]
			occurrences := slices.Collect(path.Find(text, words, scan.Overlapping))
			checkMerge(t, path, text, words, occurrences, '*', []int{random.IntN(len(text))})
		}
	}
}
