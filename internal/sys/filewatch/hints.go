package filewatch

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fsnotify/fsnotify"
)

// maxMoves bounds how often follow starts over because a trail moved under it.
const maxMoves = 8

// hints turns the file system events that concern some paths into one signal.
// It watches directories, because a watch on a file stays with the old file
// when a new one takes its name.
type hints struct {
	arrived chan struct{}
	connect func() (*fsnotify.Watcher, error)
	events  *fsnotify.Watcher        // nil while the system refuses one
	watched map[string]fs.FileInfo   // each directory as it was when its watch began
	entries atomic.Pointer[[]string] // the trails, shared with relay
	running sync.WaitGroup
}

func newHints() *hints {
	h := &hints{
		arrived: make(chan struct{}, 1),
		connect: fsnotify.NewWatcher,
		watched: map[string]fs.FileInfo{},
	}
	h.entries.Store(new([]string))
	return h
}

// take reports whether a hint was waiting, and clears it.
func (h *hints) take() bool {
	select {
	case <-h.arrived:
		return true
	default:
		return false
	}
}

// follow moves the watches to where paths lead now. Failures are not errors:
// the poll covers for a missing watch, and calls follow again.
func (h *hints) follow(paths []string) {
	if h.events == nil {
		events, err := h.connect()
		if err != nil {
			return
		}
		h.events = events
		h.running.Go(h.relay)
	}
	// A trail that moves before its watch begins raises no event.
	for range maxMoves {
		entries := trails(paths)
		h.entries.Store(&entries)
		h.watchDirectoriesOf(entries)
		if slices.Equal(entries, trails(paths)) {
			return
		}
	}
}

func trails(paths []string) []string {
	var entries []string
	for _, path := range paths {
		entries = append(entries, trail(path)...)
	}
	return entries
}

func (h *hints) watchDirectoriesOf(entries []string) {
	wanted := map[string]fs.FileInfo{}
	for _, entry := range entries {
		dir := filepath.Dir(entry)
		if info, err := os.Stat(dir); err == nil {
			wanted[dir] = info
		}
	}
	for dir, before := range h.watched {
		if now, ok := wanted[dir]; !ok || !os.SameFile(before, now) {
			_ = h.events.Remove(dir) // fails if the watch ended with its directory
		}
	}
	// Add them all again: a recreated directory can have its old inode number.
	for dir := range wanted {
		_ = h.events.Add(dir)
	}
	h.watched = wanted
}

// relay has a goroutine of its own because fsnotify's Add and Remove can block
// until its channels are read.
func (h *hints) relay() {
	for {
		select {
		case event, open := <-h.events.Events:
			if !open {
				return
			}
			if h.concerns(event) {
				signal(h.arrived)
			}
		case _, open := <-h.events.Errors:
			if !open {
				return
			}
			signal(h.arrived) // events may have been lost
		}
	}
}

// concerns keeps a busy neighbour, such as a log, from passing for a change.
// A change of attributes is left to the poll, since indexers and backups make
// many. Case is ignored because many file systems do.
func (h *hints) concerns(event fsnotify.Event) bool {
	name, gone := filepath.Clean(event.Name), event.Has(fsnotify.Remove|fsnotify.Rename)
	return event.Op != fsnotify.Chmod && slices.ContainsFunc(*h.entries.Load(), func(entry string) bool {
		return strings.EqualFold(name, entry) || (gone && strings.EqualFold(name, filepath.Dir(entry)))
	})
}

func (h *hints) close() {
	if h.events != nil {
		_ = h.events.Close()
		h.running.Wait()
	}
}
