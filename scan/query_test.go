package scan_test

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

func openList(t packtest.T, mode format.Case, keys ...string) *loader.Pack {
	return packtest.Open(t, packtest.List(t, mode, keys...), cpu.Portable)
}

// characters splits a text. An invalid byte is a character.
func characters(text string) []string { return strings.Split(text, "") }

// misspell makes a few random edits, some with bytes that no key has.
func (s *findSample) misspell(key string) string {
	word := characters(s.respell(key))
	for range s.random.IntN(5) {
		at, other := s.random.IntN(len(word)+1), pickOne(s, s.word(1), s.word(1), s.word(1), "\xff", "\xe4\xb8")
		switch edit := s.random.IntN(4); {
		case edit == 0 || at == len(word):
			word = slices.Insert(word, at, other)
		case edit == 1:
			word = slices.Delete(word, at, at+1)
		case edit == 2 || at == 0:
			word[at] = other
		default:
			word[at-1], word[at] = word[at], word[at-1]
		}
	}
	return strings.Join(word, "")
}

func isKey(key string, mode format.Case, text string) bool {
	length, ok := bruteMatchLength(key, mode, []byte(text))
	return ok && length == len(text)
}

// alignmentDistance fills the whole matrix of optimal string alignment.
func alignmentDistance(key string, mode format.Case, word string) int {
	k, w := characters(key), characters(word)
	same := func(i, j int) bool { return isKey(k[i-1], mode, w[j-1]) }
	d := make([][]int, len(k)+1)
	for i := range d {
		d[i] = make([]int, len(w)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			d[i][j] = min(d[i-1][j], d[i][j-1], d[i-1][j-1]) + 1
			if same(i, j) {
				d[i][j] = min(d[i][j], d[i-1][j-1])
			}
			if i > 1 && j > 1 && same(i, j-1) && same(i-1, j) {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(k)][len(w)]
}

// checkFuzzy compares a word's results at each number of edits with its distance from every key.
func checkFuzzy(t packtest.T, pack *loader.Pack, keys []string, word string) {
	t.Helper()
	var all []scan.FuzzyMatch
	for id, key := range keys {
		if gap := utf8.RuneCountInString(key) - utf8.RuneCountInString(word); max(gap, -gap) <= scan.MaxEdits {
			all = append(all, scan.FuzzyMatch{Key: id, Distance: alignmentDistance(key, pack.Case(), word)})
		}
	}
	slices.SortStableFunc(all, func(a, b scan.FuzzyMatch) int { return cmp.Compare(a.Distance, b.Distance) })
	for edits := scan.MaxEdits; edits >= 0; edits-- {
		all = slices.DeleteFunc(all, func(m scan.FuzzyMatch) bool { return m.Distance > edits })
		if got := slices.Collect(pack.LookupFuzzy([]byte(word), edits)); !slices.Equal(got, all) {
			t.Fatalf("LookupFuzzy(%q, %d) in %.40q = %v, want %v", word, edits, keys[:min(len(keys), 80)], got, all)
		}
	}
}

func TestFuzzyAndPrefixesAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := newFindSample(rapid.Uint64().Draw(t, "seed"))
		pack := openList(t, s.mode, s.keys...)
		for range 3 {
			checkFuzzy(t, pack, s.keys, s.misspell(pickOne(s, s.keys...)))

			text := []byte(s.respell(pickOne(s, s.keys...)) + s.misspell(s.word(3)))
			var got []scan.Match
			var last scan.Prefix
			for last = range pack.Prefixes(text) {
				got = append(got, scan.Match{Key: last.Key, End: last.End})
			}
			want := slices.DeleteFunc(bruteFind(s.keys, s.mode, text, scan.Overlapping), func(m scan.Match) bool { return m.Start > 0 })
			if longest, ok := pack.LongestPrefix(text); !slices.Equal(got, want) || ok && last != longest {
				t.Fatalf("Prefixes(%q) = %v ending in %v, want %v ending in %v", text, got, last, want, longest)
			}
		}
	})
}

// Every short string is a key here, so each node has all children, and there are
// more probes than their queue holds.
func TestFuzzyInADenseList(t *testing.T) {
	keys := []string{""}
	for i := 0; utf8.RuneCountInString(keys[i]) < 4; i++ {
		for _, r := range "abcde\né上" {
			keys = append(keys, keys[i]+string(r))
		}
	}
	keys = keys[1:]
	pack := openList(t, format.Exact, keys...)
	for _, word := range []string{"", "a", "ca", "aaaa", "ébad", "a\n上bc", "xxabcd", "\xc3"} {
		checkFuzzy(t, pack, keys, word)
	}
}

func TestFuzzyAtTheLimits(t *testing.T) {
	long := strings.Repeat("abc", format.MaxKeyBytes/3)
	pack := openList(t, format.Exact, long, "abc")
	for word, want := range map[string][]scan.FuzzyMatch{
		"b" + long[2:40000] + "xy" + long[40000:]: {{Key: 0, Distance: 3}},
		long + "𐐀𐐀𐐀":                              {{Key: 0, Distance: 3}},
		long + long:                               nil,
		// Unrestricted Damerau-Levenshtein distance would swap, then insert between.
		"ca": {{Key: 1, Distance: 3}},
	} {
		if got := slices.Collect(pack.LookupFuzzy([]byte(word), 3)); !slices.Equal(got, want) {
			t.Errorf("%.10q of %d bytes: got %v, want %v", word, len(word), got, want)
		}
	}
	checkFuzzy(t, openList(t, format.Exact), nil, "a")
	for _, edits := range []int{-1, scan.MaxEdits + 1} {
		func() {
			defer func() {
				if message := fmt.Sprint(recover()); !strings.Contains(message, "0 to 3 edits") {
					t.Errorf("%d edits: the panic is %q", edits, message)
				}
			}()
			_ = slices.Collect(pack.LookupFuzzy(nil, edits))
		}()
	}
}

func bruteDomain(keys []string, mode format.Case, host string) scan.Match {
	host = strings.TrimSuffix(host, ".")
	for start := range len(host) {
		id := slices.IndexFunc(keys, func(key string) bool { return isKey(key, mode, host[start:]) })
		if id >= 0 && (start == 0 || host[start-1] == '.') {
			return scan.Match{Key: id, Start: start, End: len(host)}
		}
	}
	return scan.Match{Key: -1}
}

// host joins a few labels, of which some are empty or long.
func (s *findSample) host(most int) string {
	labels := make([]string, 1+s.random.IntN(most))
	for i := range labels {
		labels[i] = s.word(pickOne(s, 0, 1, 1, 2, 3, 7, 20))
	}
	return strings.Join(labels, ".")
}

func checkDomains(t packtest.T, s *findSample, pack *loader.Pack, count int) {
	for range count {
		key := pickOne(s, s.keys...)
		host := pickOne(s, "", "", "\xae", s.word(1), s.host(3)+".", s.host(30)+".") + pickOne(s, key, s.respell(key), key[1:]) + pickOne(s, "", "", ".", "..")
		got, ok := pack.LookupDomainString(host)
		if want := bruteDomain(s.keys, s.mode, host); got != want || ok != (want.Key >= 0) {
			t.Fatalf("LookupDomain(%q) in %q = %v, %v, want %v", host, s.keys, got, ok, want)
		}
	}
}

// addDomains replaces the sample's keys by domains, some below others.
func (s *findSample) addDomains(count int) {
	s.keys = []string{s.word(1) + "." + s.word(2)}
	for range count {
		s.add(s.host(2) + "." + pickOne(s, s.word(2), pickOne(s, s.keys...)))
	}
}

func TestLookupDomainAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := newFindSample(rapid.Uint64().Draw(t, "seed"))
		s.addDomains(10)
		checkDomains(t, s, openList(t, s.mode, s.keys...), 30)
	})
}

// A large pack has all its keys in the pilot table, which has a path of its own.
func TestLookupDomainInALargePack(t *testing.T) {
	for _, mode := range []format.Case{format.Exact, format.ASCII} {
		s := newFindSample(1)
		s.alphabet, s.mode = []rune("wxyzwxyzZ-/@[é"), mode
		s.addDomains(40)
		pack := openList(t, mode, slices.Concat(s.keys, packtest.ManyKeys())...)
		if !packtest.Tables(pack).Hash.OnlyPilots() {
			t.Fatal("the pack has other tables")
		}
		checkDomains(t, s, pack, 1000)
	}
}

// The large pack's path has a formula for each class of length, and no bounds checks.
func TestLookupDomainAtEveryLengthBesideGuardPages(t *testing.T) {
	const longest = 50
	var keys []string
	for length := 1; length <= longest; length++ {
		keys = append(keys, strings.Repeat("uvw/xyz", 8)[:length])
	}
	pack, region := openList(t, format.ASCII, slices.Concat(keys, packtest.ManyKeys())...), guard.New(t, 4*longest)
	for _, key := range keys {
		for length := range 18 {
			label := strings.Repeat("-", length)
			for _, host := range []string{label + key, label + "." + key, label + "Q." + key + ".", label + "." + key[:len(key)-1] + "?"} {
				want := bruteDomain(keys, format.ASCII, host)
				for _, place := range []func([]byte) []byte{region.AtStart, region.AtEnd} {
					if got, _ := pack.LookupDomain(place([]byte(host))); got != want {
						t.Fatalf("LookupDomain(%q) = %v, want %v", host, got, want)
					}
				}
			}
		}
	}
}

func TestQueriesWorkOnReleasedPacks(t *testing.T) {
	paths, err := filepath.Glob("../testdata/v1/*.trie")
	if len(paths) == 0 {
		t.Fatalf("found no packs: %v", err)
	}
	for _, path := range paths {
		pack, err := loader.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		keys := make([]string, pack.Len())
		for id := range keys {
			keys[id] = pack.Key(id)
		}
		for id := 0; id < len(keys); id += len(keys)/2 + 1 {
			checkFuzzy(t, pack, keys, keys[id]+"s")
			host := "www.example." + keys[id]
			if got, _ := pack.LookupDomainString(host); got != bruteDomain(keys, pack.Case(), host) {
				t.Errorf("%s: LookupDomain(%q) = %v", path, host, got)
			}
			if got := slices.Collect(pack.Prefixes([]byte(keys[id]))); len(got) == 0 || got[len(got)-1].Key != id {
				t.Errorf("%s: Prefixes(%q) = %v", path, keys[id], got)
			}
		}
		if err := pack.Close(); err != nil {
			t.Error(err)
		}
	}
}

func TestQueriesAllocateNothing(t *testing.T) {
	pack := openList(t, format.Unicode, "a", "a.b", "ab", "é.ab", "b")
	word, found := []byte("É.AB"), 0
	for name, query := range map[string]func(word []byte){
		"Prefixes": func(word []byte) {
			for range pack.Prefixes(word) {
				found++
			}
		},
		"LookupFuzzy": func(word []byte) {
			for range pack.LookupFuzzy(word, 3) {
				found++
			}
		},
		"LookupDomain": func(word []byte) {
			if _, ok := pack.LookupDomain(word); ok {
				found++
			}
		},
	} {
		found = 0
		allocations := packtest.Allocations(t, func() { query(word) })
		if allocations > 0 || found == 0 {
			t.Errorf("%s: %v allocations for %d results", name, allocations, found)
		}
	}
}
