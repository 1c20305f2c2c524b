// Package filewatch tells when files may have changed, however they were
// replaced: by rename, in place, by delete and create, by a swap of a symbolic
// link on the way to them, or along with their directory.
//
// File system events only make it quick, as a frequent stat does on macOS and
// the BSDs. A slow poll finds the changes that those miss, and is all there is
// where events are unavailable.
package filewatch

import (
	"cmp"
	"slices"
	"sync"
	"time"
)

// DefaultPoll is the time between polls when Options.Poll is zero.
const DefaultPoll = 2 * time.Second

// Options sets a Watcher's timing. No field may be negative.
type Options struct {
	// Poll is the time between looks at the files when no event arrives.
	Poll time.Duration
	// Settle is how long the files must stay still before a change is signalled.
	Settle time.Duration
	// MaxDelay, unless zero, signals a change after about this long even
	// though the files keep changing.
	MaxDelay time.Duration
}

// A Watcher follows a fixed list of paths, which need not exist.
type Watcher struct {
	paths   []string
	options Options
	hints   hintSource
	seen    []stamp
	changes chan struct{}
	stop    chan struct{}
	running sync.WaitGroup
	closing sync.Once
}

// New starts to watch paths. Read the files after it returns, and again after
// each signal, and no change is missed.
func New(paths []string, options Options) *Watcher {
	return start(paths, options, systemHints())
}

func start(paths []string, options Options, hints hintSource) *Watcher {
	options.Poll = cmp.Or(options.Poll, DefaultPoll)
	w := &Watcher{
		options: options,
		hints:   hints,
		changes: make(chan struct{}, 1),
		stop:    make(chan struct{}),
	}
	for _, path := range paths {
		w.paths = append(w.paths, Anchor(path))
	}
	w.look()
	w.running.Go(w.run)
	return w
}

// Changes signals that a file may have changed and has since settled. Signals
// that nobody has received yet merge into one. A file that was only touched
// counts too, so compare contents before acting.
func (w *Watcher) Changes() <-chan struct{} { return w.changes }

// Close stops the Watcher and frees its goroutines and descriptors. It may be
// called more than once. The channel of Changes stays open.
func (w *Watcher) Close() {
	w.closing.Do(func() {
		close(w.stop)
		w.running.Wait()
		w.hints.close()
	})
}

func (w *Watcher) run() {
	poll := time.NewTicker(w.options.Poll)
	defer poll.Stop()
	for {
		select {
		case <-w.stop:
			return
		case <-w.hints.arrivals():
			w.look()
		case <-poll.C:
			if !w.look() {
				continue
			}
		}
		if !w.settle() {
			return
		}
		signal(w.changes)
	}
}

// settle waits until the files have been still for one whole period. It
// returns false if the Watcher was closed meanwhile.
func (w *Watcher) settle() bool {
	began := time.Now()
	for {
		select {
		case <-w.stop:
			return false
		case <-time.After(w.options.Settle):
		}
		hinted := take(w.hints.arrivals())
		changed := w.look()
		overdue := w.options.MaxDelay > 0 && time.Since(began) >= w.options.MaxDelay
		if overdue || (!hinted && !changed) {
			return true
		}
	}
}

// look reports whether any file differs from the last look. The watches move
// first, so that whatever happens after the stamps are taken raises an event.
func (w *Watcher) look() bool {
	w.hints.follow(w.paths)
	before := w.seen
	w.seen = make([]stamp, len(w.paths))
	for i, path := range w.paths {
		w.seen[i] = stampOf(path)
	}
	return !slices.EqualFunc(before, w.seen, stamp.equal)
}

// take reports whether a signal was waiting, and clears it.
func take(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// signal never blocks: a signal that is already waiting stands for this one too.
func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
