package section

import (
	"bytes"

	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// Layered reports whether the pack matches loosely or has allowed phrases. What the
// trie and the search engine find in such a pack is only a candidate for a match.
func (p *Pack) Layered() bool { return p.Fold.Loose != nil || p.Allowed != nil }

// PrepareLayers makes the view that ForFolded returns, once all tables have been checked.
func (p *Pack) PrepareLayers() {
	if p.Fold.Loose == nil {
		return
	}
	view := *p
	view.Fold.Loose, view.Allowed = nil, nil
	view.Hash.Prepare(&view.Fold, &view.Keys.Folded)
	p.forFolded = &view
}

// ForFolded returns the pack without its loose folding, for text that has had it.
func (p *Pack) ForFolded() *Pack {
	if p.forFolded != nil {
		return p.forFolded
	}
	return p
}

// UseKernel sets the kernel of the pack and of those inside it.
func (p *Pack) UseKernel(kernel cpu.Kernel) {
	p.Kernel, p.ForFolded().Kernel = kernel, kernel
	if p.Allowed != nil {
		p.Allowed.Kernel = kernel
	}
}

// SpansLines reports whether a match or an allowed phrase can hold an LF. If not,
// cutting a text after an LF changes no result. It reads all the keys.
func (p *Pack) SpansLines() bool {
	lineFeed := byte('\n')
	if loose := p.Fold.Loose; loose != nil {
		lineFeed = loose.Bytes['\n']
	}
	holds := func(pool *keys.Strings) bool {
		return bytes.IndexByte(pool.Text[:pool.Offsets[pool.Len()]], lineFeed) >= 0
	}
	return lineFeed == keys.Filler || holds(&p.Keys.Folded) || p.Allowed != nil && holds(&p.Allowed.Keys.Folded)
}

// DeriveLinks reads the keys' links off a true trie. It returns nil if no key starts another.
func (p *Pack) DeriveLinks() (links []keys.Link) {
	// above has the longest key that ends above each node. Parents come before children.
	above := make([]uint32, len(p.Trie.Nodes))
	all := make([]keys.Link, p.Keys.Len())
	for i, node := range p.Trie.Nodes {
		if i == 0 {
			above[i] = keys.NoKey
		}
		if node.Kind() == trie.Leaf {
			link := keys.Link{Shorter: above[i], First: uint32(node.Index())}
			if link.Shorter != keys.NoKey {
				link.First, links = min(link.First, all[link.Shorter].First), all
			}
			all[node.Index()] = link
			continue
		}
		child, end := p.Trie.Children(node)
		key := above[i]
		if node.Kind() == trie.KeyFork {
			above[child], key = key, uint32(p.Trie.Nodes[child].Index())
			child++
		}
		for ; child < end; child++ {
			above[child] = key
		}
	}
	return links
}
