package grep

import (
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// Keys is the pack to search with. Exactly one field is set.
//
// It is no interface, since the closures passed to one would be allocated for each piece.
type Keys struct {
	Compiled *scan.Pack
	File     *packfile.Pack
	Watcher  *loader.Watcher
}

// Use calls search with the current version of the pack. It returns an error if
// the pack's file was spoiled meanwhile.
func (k Keys) Use(search func(*scan.Pack)) error {
	switch {
	case k.File != nil:
		return k.File.GuardOften(func() error { search(k.File.Pack.Pack); return nil })
	case k.Watcher != nil:
		snapshot := k.Watcher.Acquire()
		defer snapshot.Release()
		search(snapshot.Pack)
	default:
		search(k.Compiled)
	}
	return nil
}
