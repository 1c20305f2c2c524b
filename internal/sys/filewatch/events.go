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

// events turns the file system events that concern some paths into one signal.
// It watches directories, because a watch on a file stays with the old file
// when a new one takes its name.
type events struct {
	arrived chan struct{}
	connect func() (*fsnotify.Watcher, error)
	watcher *fsnotify.Watcher        // nil while the system refuses one
	watched map[string]fs.FileInfo   // each directory as it was when its watch began
	entries atomic.Pointer[[]string] // the trails, shared with relay
	running sync.WaitGroup
}

func newEvents() *events {
	e := &events{
		arrived: make(chan struct{}, 1),
		connect: fsnotify.NewWatcher,
		watched: map[string]fs.FileInfo{},
	}
	e.entries.Store(new([]string))
	return e
}

func (e *events) arrivals() <-chan struct{} { return e.arrived }

// follow moves the watches to where paths lead now. Failures are not errors:
// the poll covers for a missing watch, and calls follow again.
func (e *events) follow(paths []string) {
	if e.watcher == nil {
		watcher, err := e.connect()
		if err != nil {
			return
		}
		e.watcher = watcher
		e.running.Go(e.relay)
	}
	// A trail that moves before its watch begins raises no event.
	for range maxMoves {
		entries := trails(paths)
		e.entries.Store(&entries)
		e.watchDirectoriesOf(entries)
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

func (e *events) watchDirectoriesOf(entries []string) {
	wanted := map[string]fs.FileInfo{}
	for _, entry := range entries {
		dir := filepath.Dir(entry)
		if info, err := os.Stat(dir); err == nil {
			wanted[dir] = info
		}
	}
	for dir, before := range e.watched {
		if now, ok := wanted[dir]; !ok || !os.SameFile(before, now) {
			_ = e.watcher.Remove(dir) // fails if the watch ended with its directory
		}
	}
	// Add them all again: a recreated directory can have its old inode number.
	for dir := range wanted {
		_ = e.watcher.Add(dir)
	}
	e.watched = wanted
}

// relay has a goroutine of its own because fsnotify's Add and Remove can block
// until its channels are read.
func (e *events) relay() {
	for {
		select {
		case event, open := <-e.watcher.Events:
			if !open {
				return
			}
			if e.concerns(event) {
				signal(e.arrived)
			}
		case _, open := <-e.watcher.Errors:
			if !open {
				return
			}
			signal(e.arrived) // events may have been lost
		}
	}
}

// concerns keeps a busy neighbour, such as a log, from passing for a change.
// A change of attributes is left to the poll, since indexers and backups make
// many. Case is ignored because many file systems do.
func (e *events) concerns(event fsnotify.Event) bool {
	name, gone := filepath.Clean(event.Name), event.Has(fsnotify.Remove|fsnotify.Rename)
	return event.Op != fsnotify.Chmod && slices.ContainsFunc(*e.entries.Load(), func(entry string) bool {
		return strings.EqualFold(name, entry) || (gone && strings.EqualFold(name, filepath.Dir(entry)))
	})
}

func (e *events) close() {
	if e.watcher != nil {
		_ = e.watcher.Close()
		e.running.Wait()
	}
}
