package corazapm

import (
	"fmt"
	"sync"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
)

// A watchedPack is an operator that follows a file.
type watchedPack struct {
	operator
	path string

	mu      sync.Mutex
	watcher *loader.Watcher // nil once stopped
}

func watch(path string, options Options) (*watchedPack, error) {
	w := &watchedPack{path: path}
	// The lock holds back a reload that comes before the first version is in use.
	w.mu.Lock()
	defer w.mu.Unlock()
	watcher, err := loader.Watch(path, loader.WatchOptions{
		OnReload: func(loader.Status) { w.reload(options) },
		OnError:  options.OnError,
	})
	if err != nil {
		return nil, err
	}
	if err := w.use(watcher.Acquire()); err != nil {
		watcher.Close()
		return nil, err
	}
	w.watcher = watcher
	return w, nil
}

func (w *watchedPack) reload(options Options) {
	w.mu.Lock()
	if w.watcher == nil {
		w.mu.Unlock()
		return
	}
	err := w.use(w.watcher.Acquire())
	w.mu.Unlock()
	switch {
	case err != nil && options.OnError != nil:
		options.OnError(err)
	case err == nil && options.OnReload != nil:
		options.OnReload(w.path)
	}
}

// use leaves the old snapshot to the collector, since a request may be about to
// search it. Holding one for each value would cost more than most searches do.
func (w *watchedPack) use(snapshot *loader.Snapshot) error {
	if snapshot.Case() == format.Exact {
		snapshot.Release()
		return fmt.Errorf("%s: the pack tells capitals from small letters, and @pmFromFile must not; build it with --case ascii", w.path)
	}
	w.pack.Store(snapshot.Pack)
	return nil
}

func (w *watchedPack) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.watcher.Close()
	w.watcher = nil
}
