package filewatch

import (
	"io/fs"
	"os"
	"runtime"
	"slices"
	"time"
)

// quickPollInterval keeps a change's delay under a tenth of a second.
const quickPollInterval = 50 * time.Millisecond

// A hintSource says when a look at the files is likely to find a change.
type hintSource interface {
	// follow is called before each look, with the same paths.
	follow(paths []string)
	arrivals() <-chan struct{}
	close()
}

func systemHints() hintSource {
	switch runtime.GOOS {
	case "darwin", "ios", "dragonfly", "freebsd", "netbsd", "openbsd":
		return newQuickPoll(quickPollInterval)
	}
	return newEvents()
}

// quickPoll stands in for events where they come from kqueue. To watch a
// directory there, fsnotify opens every file in it, and a large directory would
// use up the program's descriptors. A stat of each path needs none.
type quickPoll struct {
	interval time.Duration
	started  bool
	arrived  chan struct{}
	stop     chan struct{}
	stopped  chan struct{}
}

func newQuickPoll(interval time.Duration) *quickPoll {
	return &quickPoll{interval: interval, arrived: make(chan struct{}, 1), stop: make(chan struct{}), stopped: make(chan struct{})}
}

func (q *quickPoll) follow(paths []string) {
	if !q.started {
		q.started = true
		go q.run(paths, statAll(paths))
	}
}

func (q *quickPoll) run(paths []string, before []fs.FileInfo) {
	defer close(q.stopped)
	ticker := time.NewTicker(q.interval)
	defer ticker.Stop()
	for {
		select {
		case <-q.stop:
			return
		case <-ticker.C:
		}
		now := statAll(paths)
		if !slices.EqualFunc(before, now, Unchanged) {
			signal(q.arrived)
		}
		before = now
	}
}

func statAll(paths []string) []fs.FileInfo {
	infos := make([]fs.FileInfo, len(paths))
	for i, path := range paths {
		infos[i], _ = os.Stat(path)
	}
	return infos
}

func (q *quickPoll) arrivals() <-chan struct{} { return q.arrived }

func (q *quickPoll) close() {
	close(q.stop)
	<-q.stopped
}
