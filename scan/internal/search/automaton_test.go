package search_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	tables "github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan/internal/search"
)

// tangle is a list whose keys are cut from one short text, so that they overlap each
// other in every way, and a source of texts that are cut from it too.
type tangle struct {
	*rand.Rand
	alphabet, source []rune
	keys             []string
	pack             []byte
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func newTangle(t *testing.T, seed uint64) *tangle {
	g := &tangle{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.alphabet = []rune(pick(g.Rand, "ab", "aA ", "ab- ", "kK\u212a ⱥȺ", "a \u00ad\u2060\u0301上", "яЯ ιa\u0345の"))
	period := make([]rune, pick(g.Rand, 1, 2, 3, 7, 40))
	for i := range period {
		period[i] = pick(g.Rand, g.alphabet...)
	}
	g.source = g.mutate(slices.Repeat(period, 200)[:200], pick(g.Rand, 0, 3))
	options := builder.Options{Case: format.Case(g.IntN(3)), WordChars: pick(g.Rand, "", "", "", "[a-zя]")}
	longest := pick(g.Rand, 4, 12, 100)
	for range pick(g.Rand, 1, 5, 30) {
		g.keys = append(g.keys, g.cut(longest))
	}
	if g.IntN(3) == 0 {
		g.keys = append(g.keys, packtest.WideKeys()...)
	}
	b := builder.New(options)
	for _, key := range g.keys {
		if err := b.Add(key); err != nil {
			t.Fatal(err)
		}
	}
	g.pack = packtest.Build(t, b)
	return g
}

func (g *tangle) mutate(text []rune, times int) []rune {
	text = slices.Clone(text)
	for range times {
		text[g.IntN(len(text))] = pick(g.Rand, g.alphabet...)
	}
	return text
}

func (g *tangle) cut(longest int) string {
	return string(g.mutate(g.source[g.IntN(pick(g.Rand, 1, 100)):][:1+g.IntN(longest)], g.IntN(2)))
}

func (g *tangle) text(length int) (text []byte) {
	for len(text) < length {
		text = append(text, pick(g.Rand, g.cut(100), g.cut(8), pick(g.Rand, g.keys...), pick(g.Rand, "\xff", "\xe2\x84", "."))...)
	}
	return text
}

// arrival is a match, and how much of the text had arrived when it was handed over.
type arrival struct {
	search.Match
	arrived int
}

func (r run) collect(p *section.Pack, text []byte) (matches []search.Match, arrivals []arrival) {
	r.search(p, text, func(m search.Match, arrived int) {
		matches, arrivals = append(matches, m), append(arrivals, arrival{m, arrived})
	})
	return matches, arrivals
}

func wantSame[T comparable](t *testing.T, name string, got, want []T) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i >= len(got) || i >= len(want) || got[i] != want[i] {
			t.Fatalf("%s: from match %d on, got %v, want %v", name, i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
		}
	}
}

func TestAutomataAgreeWithTheTrie(t *testing.T) {
	seeds, kinds := uint64(80), map[string]int{}
	if testing.Short() {
		seeds = 24
	}
	for seed := range seeds {
		g := newTangle(t, seed)
		p, bare := open(t, g.pack, pick(g.Rand, cpu.Available()...)), open(t, g.pack, cpu.Portable)
		bare.Filter.Backward, bare.Filter.Forward = tables.Automaton{}, tables.Forward{}
		kinds[fmt.Sprint(p.Filter.Backward.HasTable(), p.Filter.Forward.Present())]++
		for _, mode := range modes() {
			text := g.text(pick(g.Rand, 10, 300, 300, 1000, 1000, 1000, 10_000))
			r := run{mode, pick(g.Rand, 0, 0, 1, 5, 90, 700), pick(g.Rand, 1, 3, 16), g.IntN(3) > 0}
			name := fmt.Sprintf("seed %d, %+v", seed, r)
			got, arrivals := r.collect(p, text)
			wantSame(t, name, got, plainFind(p, text, mode))
			// Whole words wait for the end of any key that could matter, which the
			// trie and the automaton judge with different care.
			if r.forced = false; r.read > 0 && (!mode.WholeWords || !mode.FirstListed) {
				_, want := r.collect(bare, text)
				wantSame(t, name+", by arrival", arrivals, want)
			}
		}
	}
	if len(kinds) < 4 {
		t.Errorf("lists by full table and forward automaton: %v; want all four kinds", kinds)
	}
}

// A segment that follows a long stream lets go of its start many times.
func TestALongStreamOfSmallReads(t *testing.T) {
	for _, list := range packtest.HostileLists() {
		if list.Case != format.Unicode && list.Name != "dot-dot-slash" {
			continue
		}
		keys, random, text := list.Keys[:40], rand.New(rand.NewPCG(1, 1)), ""
		for len(text) < 30_000 {
			text += strings.Repeat(list.Text, random.IntN(60)) + pick(random, keys...)
		}
		p := open(t, packtest.List(t, list.Case, keys...), cpu.Portable)
		for _, mode := range modes()[:4] {
			got, _ := run{mode, 7, 3, true}.collect(p, []byte(text))
			wantSame(t, fmt.Sprintf("%s, %+v", list.Name, mode), got, plainFind(p, []byte(text), mode))
		}
	}
}

// A double array that no cache holds gets more lanes, and its outputs are read less.
func TestALargeDictionary(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	word := func(length int) (w string) {
		for range length {
			w += string(pick(random, 'a', 'я', 0x4e00, 0x4e00, 0x20000) + rune(random.IntN(12)*pick(random, 0, 1)))
		}
		return w
	}
	for len(seen) < 8000 {
		seen[word(1+random.IntN(6))] = true
	}
	data, text := packtest.List(t, format.Exact, slices.Sorted(maps.Keys(seen))...), []byte(nil)
	for len(text) < 25_000 {
		text = append(text, word(8)+pick(random, "", "", " ", "\x80")...)
	}
	for _, kernel := range cpu.Available() {
		p := open(t, data, kernel)
		if units := len(p.Filter.Backward.Units); units <= search.CachedUnits {
			t.Fatalf("only %d units", units)
		}
		for _, mode := range modes()[:5] {
			got, _ := run{mode, pick(random, 0, 3000), 16, true}.collect(p, text)
			wantSame(t, fmt.Sprintf("%+v on %v", mode, kernel), got, plainFind(p, text, mode))
		}
	}
}

func TestShortTextsLoseNoKey(t *testing.T) {
	for _, list := range packtest.FilterLists() {
		data, ruledOut := packtest.List(t, list.Case, list.Keys...), 0
		for _, kernel := range cpu.Available() {
			p := open(t, data, kernel)
			for before := range 245 {
				key := list.Keys[len(list.Keys)-1-before%min(len(list.Keys), 5)]
				for _, after := range []int{0, 1, 7, 16} {
					if text := strings.Repeat("~", before) + key + strings.Repeat("~", after); search.RulesOut(p, []byte(text)) {
						t.Fatalf("%s on %v: %q is ruled out", list.Name, kernel, text)
					}
				}
				if search.RulesOut(p, []byte(strings.Repeat("~", before))) {
					ruledOut++
				}
			}
		}
		if ruledOut < 64*len(cpu.Available()) {
			t.Errorf("%s: only %d texts without a key are ruled out", list.Name, ruledOut)
		}
	}
}

// The word test looks through a key of joiners, so a longer key can't show that it ends no word.
func TestAKeyOfJoinersEndsAWordAfterHan(t *testing.T) {
	p := open(t, packtest.List(t, format.Exact, "\u00ad", "\u00ada"), cpu.Portable)
	got, _ := run{search.Mode{WholeWords: true}, 0, 4, true}.collect(p, []byte("上\u00adab"))
	wantSame(t, "whole words", got, []search.Match{{Key: 0, Start: 3, End: 5}})
}

func TestSeekGoesEitherWay(t *testing.T) {
	for seed := range uint64(20) {
		g := newTangle(t, seed)
		p, text, mode := open(t, g.pack, cpu.Portable), g.text(3000), search.Mode{EveryStart: true, WholeWords: seed%2 == 0}
		all := plainFind(p, text, mode)
		var s search.Searcher
		if s.Reset(text, mode); seed%3 > 0 {
			s.ForceAutomaton(p)
		}
		for range 50 {
			pos := min(max(s.Pos()+g.IntN(400)-150, 0), len(text))
			s.Seek(pos)
			i, _ := slices.BinarySearchFunc(all, pos, func(m search.Match, pos int) int { return m.Start - pos })
			got := make([]search.Match, 1)
			wantSame(t, fmt.Sprintf("seed %d, from %d", seed, pos), got[:s.Next(p, got)], all[i:min(i+1, len(all))])
		}
	}
}

func TestFirstListedWaitsOnlyForLowerIDs(t *testing.T) {
	p := open(t, packtest.List(t, format.Exact, "samson", "sam", "samwise", strings.Repeat("z", 40)), cpu.Portable)
	for text, want := range map[string]arrival{
		"samwise!": {search.Match{Key: 1, End: 3}, 4},
		"samsung!": {search.Match{Key: 1, End: 3}, 5},
		"samson!":  {search.Match{Key: 0, End: 6}, 6},
	} {
		for _, forced := range []bool{false, true} {
			_, got := run{search.Mode{FirstListed: true}, 1, 4, forced}.collect(p, []byte(text))
			wantSame(t, text, got, []arrival{want})
		}
	}
}
