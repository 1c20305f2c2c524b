package loader

import (
	"sync/atomic"

	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/sys/mapping"
	"github.com/triepack/triepack/scan"
)

// A Snapshot is one version of a watched pack, with all the methods of
// [scan.Pack]. No reload changes it, so its ids, keys, values and kinds belong
// together. Any number of goroutines may use it at once.
type Snapshot struct {
	*scan.Pack
	// A handle of its own makes a use after Release panic every time, and keeps
	// a second Release from giving up another reader's hold.
	handle  handle.Handle
	version *version
}

// Generation returns which version this is, as [Status] counts them.
func (s *Snapshot) Generation() uint64 { return s.version.generation }

// Release ends the use of the snapshot: a scan that is under way may finish,
// and any later call of a [scan.Pack] method panics. Releasing again does nothing.
func (s *Snapshot) Release() {
	if s.handle.Close() != nil {
		s.version.drop()
	}
}

// A version is a loaded pack and the count of those who hold it: its
// snapshots, and the watcher while it is current. The count only makes the
// release prompt. What makes it safe is that each scan keeps the tables
// reachable.
type version struct {
	pack       *Pack
	generation uint64
	holders    atomic.Int64
	open       *atomic.Int64 // the watcher's count of versions
}

func newVersion(pack *Pack, generation uint64, open *atomic.Int64) *version {
	v := &version{pack: pack, generation: generation, open: open}
	v.holders.Store(1)
	open.Add(1)
	return v
}

// snapshot returns nil if the version has already been released.
func (v *version) snapshot() *Snapshot {
	for holders := v.holders.Load(); holders > 0; holders = v.holders.Load() {
		if v.holders.CompareAndSwap(holders, holders+1) {
			s := &Snapshot{version: v}
			s.handle.Share(v.pack.handle())
			s.Pack = (*scan.Pack)(&s.handle)
			return s
		}
	}
	return nil
}

func (v *version) drop() {
	if v.holders.Add(-1) > 0 {
		return
	}
	v.pack.Close()
	v.open.Add(-1)
	if v.pack.mapping != nil {
		mapping.CollectSoon()
	}
}
