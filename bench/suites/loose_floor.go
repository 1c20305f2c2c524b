package suites

import (
	"bytes"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// looseFloor holds packs built with --loose to a third of the floor of search.
type looseFloor struct{ *harness.Case }

func newLooseFloor(c *harness.Case) looseFloor {
	c.Bytes(searchFloorBytes)
	c.Notef("Each entrant is a pack built with --loose, on 512 KiB that repeat a short text. A stream has reads of %d bytes. "+
		"The floor is a fifteenth of the speed of Rust's DFA with 1,000 rare words in English.", searchPacket)
	calm := searchRareWords(c, 1000)
	c.Native(searchFloorPeer, calm.startSearcher(c, native.Rust(), "dfa")).Work(len(c.Read(calm.textPath))).Differs("other keys and text")
	return looseFloor{c}
}

func (f looseFloor) open(keys, allowed []string) *loader.Pack {
	b := builder.New(builder.Options{Fold: format.FoldAll})
	for _, key := range keys {
		f.Check(b.Add(key))
	}
	for _, phrase := range allowed {
		f.Check(b.Allow(phrase))
	}
	data, err := b.Build()
	f.Check(err)
	return openPack(f.Case, data, bestKernel())
}

func (f looseFloor) enter(name, unit string, count func(text []byte) int) {
	text := bytes.Repeat([]byte(unit), searchFloorBytes/len(unit))
	f.Ours(name, func() int { return count(text) }).Work(len(text)).Differs("its own keys, text or rule")
	f.Target(name, searchFloorPeer, 1.0/15)
}

func (f looseFloor) enterWhole(name, unit string, pack *loader.Pack, options scan.FindOption) {
	f.enter(name, unit, func(text []byte) int { return countMatches(pack, text, options) })
}

func (f looseFloor) enterStream(name, unit string, pack *loader.Pack, options scan.FindOption) {
	f.enter(name+", stream", unit, func(text []byte) (found int) {
		for _, err := range pack.FindReader(&packetReader{text, searchPacket}, options) {
			f.Check(err)
			found++
		}
		return found
	})
}

// looseFloorOfSearch has the texts that are hostile to any search.
func looseFloorOfSearch(c *harness.Case) {
	floor := newLooseFloor(c)
	for _, list := range packtest.HostileLists() {
		pack := floor.open(list.Keys, nil)
		floor.enterWhole(list.Name, list.Text, pack, 0)
		floor.enterStream(list.Name, list.Text, pack, 0)
		floor.enterWhole(list.Name+", whole words", list.Text, pack, scan.WholeWords)
		floor.enterWhole(list.Name+", first-listed", list.Text, pack, scan.FirstListed)
		if !list.Nested { // Otherwise the time is that of hundreds of matches for each byte.
			floor.enterWhole(list.Name+", overlapping", list.Text, pack, scan.Overlapping)
		}
	}
}

// looseFloorOfFolding has the texts that are hostile to folding and to allow-lists.
func looseFloorOfFolding(c *harness.Case) {
	floor := newLooseFloor(c)
	nested := func(unit, tail string) (keys []string) {
		for n := range 1000 {
			keys = append(keys, strings.Repeat(unit, n+1)+tail)
		}
		return keys
	}
	words := floor.open(strings.Fields(string(c.Read(c.Path("find-1000.txt")))), nil)
	for _, h := range []struct {
		name, unit string
		pack       *loader.Pack
		options    scan.FindOption
	}{
		{"zero-width spaces", "\u200b", words, 0},
		{"marks", "\u0301\u0323", words, 0},
		{"a mark on each letter", "e\u0301", words, 0},
		{"Hangul letters", "\u1100\u1161\u11a8", words, 0},
		{"the longest expansion", "\ufdfa", words, 0},
		{"full-width letters", "ｘ", words, 0},
		{"a match at each byte", "A", floor.open([]string{"a"}, nil), 0},
		{"nested keys that split ligatures", "ﬁ", floor.open(nested("fi", "f"), nil), 0},
		{"nested keys that split words", "ab ", floor.open(nested("ab ", "a"), nil), scan.WholeWords},
		{"the same above one whole word", "ab ", floor.open(append(nested("ab ", "a"), "ab"), nil), scan.WholeWords},
		{"nested keys, all shielded", "A", floor.open(nested("a", ""), []string{strings.Repeat("a", 2000)}), scan.Overlapping},
	} {
		floor.enterWhole(h.name, h.unit, h.pack, h.options)
		floor.enterStream(h.name, h.unit, h.pack, h.options)
	}
}
