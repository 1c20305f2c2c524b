package scan_test

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func eachLookupCase(t *testing.T, test func(*testing.T, format.Case)) {
	for _, mode := range []format.Case{format.Exact, format.ASCII, format.Unicode} {
		t.Run(mode.String(), func(t *testing.T) { test(t, mode) })
	}
}

// lookupModel is a map from one spelling of each key, made without the pack's tables.
type lookupModel struct {
	mode format.Case
	ids  map[string]int
}

func newLookupModel(mode format.Case, keys []string) lookupModel {
	m := lookupModel{mode, make(map[string]int)}
	for _, key := range keys {
		if m.id(key) < 0 {
			m.ids[m.canonical(key)] = len(m.ids)
		}
	}
	return m
}

func (m lookupModel) canonical(text string) string {
	return strings.Map(func(r rune) rune {
		if m.mode == format.Exact || m.mode == format.ASCII && r >= utf8.RuneSelf {
			return r
		}
		least := r
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			least = min(least, other)
		}
		return least
	}, text)
}

func (m lookupModel) id(text string) int {
	if !utf8.ValidString(text) {
		return -1
	}
	if id, ok := m.ids[m.canonical(text)]; ok {
		return id
	}
	return -1
}

func nearMissesOfAll(keys []string) (texts []string) {
	for _, key := range keys {
		texts = append(texts, packtest.NearMisses(key)...)
	}
	return texts
}

// checkLookups compares every way of looking the texts up with the model, and
// the hash with the trie. It returns the pack.
func checkLookups(t packtest.T, mode format.Case, keys, texts []string) *loader.Pack {
	t.Helper()
	model, pack := newLookupModel(mode, keys), packtest.Open(t, packtest.List(t, mode, keys...), cpu.Portable)
	batch, want := make([][]byte, len(texts)), make([]int, len(texts))
	for i, text := range texts {
		batch[i], want[i] = []byte(text), model.id(text)
		checkOneLookup(t, pack, batch[i], want[i])
	}
	for _, kernel := range cpu.Available() {
		packtest.Tables(pack).Kernel = kernel
		got := slices.Repeat([]int{-2}, len(texts))
		hits := slices.DeleteFunc(slices.Clone(want), func(id int) bool { return id < 0 })
		if found := pack.LookupBatch(got, batch); found != len(hits) {
			t.Fatalf("LookupBatch on %v counts %d keys, want %d", kernel, found, len(hits))
		}
		for i := range got {
			if got[i] != want[i] {
				t.Fatalf("LookupBatch on %v gives %d for %.80q, want %d", kernel, got[i], texts[i], want[i])
			}
		}
	}
	return pack
}

func checkOneLookup(t packtest.T, pack *loader.Pack, text []byte, want int) {
	if id, ok := pack.Lookup(text); id != want || ok != (want >= 0) {
		t.Fatalf("Lookup(%.80q) = %d, %v, want %d", text, id, ok, want)
	}
	if id, ok := pack.LookupString(string(text)); id != want || ok != (want >= 0) {
		t.Fatalf("LookupString(%.80q) = %d, %v, want %d", text, id, ok, want)
	}
	p := packtest.Tables(pack)
	if id, _ := p.LookupFolded(p.Fold.Append(nil, text)); id != want {
		t.Fatalf("LookupFolded gives %d for %.80q, want %d", id, text, want)
	}
	inTrie, found := p.LongestInTrie(text)
	if whole := found && inTrie.Length == len(text); whole != (want >= 0) || whole && inTrie.Key != want {
		t.Fatalf("the trie gives %+v, %v for %.80q, want key %d", inTrie, found, text, want)
	}
	if hit, ok := p.Longest(text); ok != found || hit != inTrie {
		t.Fatalf("Longest(%.80q) = %+v, %v, but the trie gives %+v, %v", text, hit, ok, inTrie, found)
	}
}
