package search

import (
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

// A list of many keys saves the room of the links for whole words, unless a search
// would then follow a long chain.
const (
	manyLinks = 1 << 16
	longChain = 32
)

// buildLinks takes the tree of the reversed keys, where a key's prefixes lie on its
// failure chain and so come before it.
func buildLinks(v *keys.Vocabulary, t *tree, outputs []search.Output) search.Links {
	count := v.Keys.Len()
	links := search.Links{Shorter: make([]search.Output, count)}
	chains, longest := make([]uint16, count), uint16(0)
	for state, key := range t.keys {
		if prefix := outputs[t.failures[state]]; key.Present() && prefix.Present() {
			links.Shorter[key.Key()], chains[key.Key()] = prefix, chains[prefix.Key()]+1
			longest = max(longest, chains[key.Key()])
		}
	}
	if longest == 0 {
		return search.Links{}
	}
	links.First = firstListed(t, links.Shorter)
	if (count <= manyLinks || longest > longChain) && search.FoldingKeepsWords(v) {
		links.ShorterWord = shorterWords(v, t, links.Shorter)
		links.FirstWord = firstListed(t, links.ShorterWord)
	}
	return links
}

// byLength yields the keys, shortest first.
func (t *tree) byLength(yield func(search.Output) bool) {
	for _, key := range t.keys {
		if key.Present() && !yield(key) {
			return
		}
	}
}

func shorterWords(v *keys.Vocabulary, t *tree, shorter []search.Output) []search.Output {
	words, pool := make([]search.Output, len(shorter)), &v.Keys.Folded
	for key := range t.byLength {
		prefix := shorter[key.Key()]
		if prefix.Present() && !search.MayEndWord(&v.Words, pool.At(key.Key()), prefix.Length(pool)) {
			prefix = words[prefix.Key()]
		}
		words[key.Key()] = prefix
	}
	return words
}

func firstListed(t *tree, shorter []search.Output) []search.Output {
	first := make([]search.Output, len(shorter))
	for key := range t.byLength {
		first[key.Key()] = key
		if prefix := shorter[key.Key()]; prefix.Present() {
			// An output's high bits are its id.
			first[key.Key()] = min(key, first[prefix.Key()])
		}
	}
	return first
}
