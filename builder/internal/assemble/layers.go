package assemble

import (
	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/internal/section"
	view "github.com/triepack/triepack/internal/section/keys"
)

// longChain is the most links that a search follows without the help of skips.
const longChain = 16

// buildLayers adds what a loose pack or an allow-list needs beyond the engines' tables.
func buildLayers(in *Input, pack *section.Pack) (err error) {
	if in.Allowed.Keys.Len() > 0 {
		// The phrases take no part in the whole-word test, so the smallest class will do.
		phrases := *in
		phrases.Set, phrases.Allowed, phrases.WordChars = in.Allowed, keys.Set{}, "_"
		if pack.Allowed, err = buildTables(phrases); err != nil {
			return err
		}
		link(pack.Allowed)
		pack.Allowed.Fold.Loose = nil // The outer pack folds for both.
	}
	if pack.Layered() {
		link(pack)
	}
	return nil
}

func link(pack *section.Pack) {
	k := &pack.Keys
	k.Links = pack.DeriveLinks()
	if pack.Fold.Loose == nil || !hasLongChain(k) {
		return
	}
	k.Skips = make([]view.Skip, k.Len())
	for id := range k.Skips {
		k.Skips[id] = k.SkipOf(id)
	}
}

func hasLongChain(k *view.Keys) bool {
	for _, link := range k.Links {
		for steps := 0; link.Shorter != view.NoKey; link = k.Links[link.Shorter] {
			if steps++; steps > longChain {
				return true
			}
		}
	}
	return false
}
