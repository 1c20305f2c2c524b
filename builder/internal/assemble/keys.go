package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

func (w *writer) writeKeys(keys *keys.Keys) offset {
	skips, links := vector(w, keys.Skips), vector(w, keys.Links)
	hasValue, values := vector(w, keys.HasValue), w.strings(&keys.Values)
	var folded offset
	if !keys.SharesPool() {
		folded = w.strings(&keys.Folded)
	}
	spelled := w.strings(&keys.Spelled)
	fb.KeysStart(w.Builder)
	fb.KeysAddSpelled(w.Builder, spelled)
	fb.KeysAddFolded(w.Builder, folded)
	fb.KeysAddValues(w.Builder, values)
	fb.KeysAddHasValue(w.Builder, hasValue)
	fb.KeysAddLinks(w.Builder, links)
	fb.KeysAddSkips(w.Builder, skips)
	return fb.KeysEnd(w.Builder)
}

func (w *writer) writeTrie(trie *trie.Trie) offset {
	labels, sets, nodes := vector(w, trie.Labels), vector(w, trie.Sets), vector(w, trie.Nodes)
	fb.TrieStart(w.Builder)
	fb.TrieAddNodes(w.Builder, nodes)
	fb.TrieAddSets(w.Builder, sets)
	fb.TrieAddLabels(w.Builder, labels)
	return fb.TrieEnd(w.Builder)
}
