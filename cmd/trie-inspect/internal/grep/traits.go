package grep

import (
	"runtime"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/scan"
)

// traits are the facts about a pack that take a pass over its keys to learn.
type traits struct {
	pack *scan.Pack
	// lineByLine is set if a search of many lines at once could miss a match
	// that a search of its line alone would find, and not notice.
	lineByLine  bool
	beyondASCII bool
}

func (g *Grep) traitsOf(pack *scan.Pack) *traits {
	if known := g.latest.Load(); known != nil && known.pack == pack {
		return known
	}
	tables := (*handle.Handle)(pack).Tables()
	defer runtime.KeepAlive(tables)
	lineEndInWord := g.WholeWords && !tables.Words.CanStart([]byte("\na"), 1)
	allowsAcrossLines := tables.Allowed != nil && tables.SpansLines()
	t := &traits{pack: pack, lineByLine: lineEndInWord || allowsAcrossLines, beyondASCII: packfile.HasKeysBeyondASCII(pack)}
	g.latest.Store(t)
	return t
}
