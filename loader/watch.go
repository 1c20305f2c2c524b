package loader

import (
	"cmp"
	"fmt"
	"io/fs"
	"sync"
	"sync/atomic"
	"time"

	"github.com/triepack/triepack/internal/sys/filewatch"
)

const (
	// settle spares most overwrites a report of a half-written file.
	settle = 15 * time.Millisecond
	// maxDelay gets a file loaded even if it never rests.
	maxDelay = 250 * time.Millisecond
	// maxBackoff is the most polls between two tries at a file that won't load.
	maxBackoff = 32
)

// WatchOptions configures [Watch]. The zero value is ready to use.
//
// The callbacks run one at a time, in the order of their events, and may call
// any method of the Watcher. While one runs, changes to the file may wait.
type WatchOptions struct {
	// OnReload, if set, is called after each new version is swapped in. It is
	// not called for the version that Watch itself loads.
	OnReload func(Status)
	// OnError, if set, is called when the file is missing, half-written or
	// refused. A failure that repeats is reported once.
	OnError func(error)
	// Poll is the time between looks for changes that raise no event, as on
	// network file systems. Zero means two seconds.
	Poll time.Duration
	// Map maps each version as [Open] does, instead of taking a private copy.
	// The file must then be replaced by rename, never in place.
	Map bool
}

// Status describes a [Watcher] at one moment.
type Status struct {
	// Generation is 1 for the first version, and grows by one with each reload
	// that changes the checksum.
	Generation uint64
	// Checksum is the current version's.
	Checksum uint64
	// Loaded is when the current generation was swapped in.
	Loaded time.Time
	// Err is why the last try to load the file failed, or nil if it succeeded.
	Err error
	// Versions counts the current version and each older one that a snapshot
	// still holds. If it keeps growing, a Release is missing.
	Versions int
}

// A Watcher keeps the last good version of a pack file ready to scan. Its
// methods are safe for any number of goroutines.
type Watcher struct {
	path    string
	options WatchOptions
	files   *filewatch.Watcher
	closed  chan struct{}

	loading   sync.Mutex // held to change current and status
	current   atomic.Pointer[version]
	status    atomic.Pointer[Status]
	versions  atomic.Int64
	callbacks callbacks
}

// Watch loads the pack at path, which must be good now, and then follows the
// file: through renames, overwrites, deletion, swaps of symbolic links and the
// loss of its directory. Each new file is validated before it is swapped in,
// and one that fails leaves the last good version in use.
func Watch(path string, options WatchOptions) (*Watcher, error) {
	if options.Poll < 0 {
		return nil, fmt.Errorf("watch %s: the Poll option is negative: %v", path, options.Poll)
	}
	options.Poll = cmp.Or(options.Poll, filewatch.DefaultPoll)
	w := &Watcher{path: filewatch.Anchor(path), options: options, closed: make(chan struct{})}
	// The watch begins before the first load, so that no change falls between them.
	w.files = filewatch.New([]string{w.path}, filewatch.Options{Poll: options.Poll, Settle: settle, MaxDelay: maxDelay})
	pack, err := w.open()
	if err != nil {
		w.files.Close()
		return nil, err
	}
	w.swapIn(pack, Status{Generation: 1, Checksum: pack.Checksum(), Loaded: time.Now()})
	go w.follow()
	return w, nil
}

// Acquire returns the current version, which the caller must release. It never
// blocks. It panics after Close.
func (w *Watcher) Acquire() *Snapshot {
	for {
		current := w.current.Load()
		if current == nil {
			panic("triepack: use of a watcher after Close")
		}
		// A version is released only after it was replaced, so the next turn finds another.
		if snapshot := current.snapshot(); snapshot != nil {
			return snapshot
		}
	}
}

// Status returns the watcher's state. It never blocks, and works after Close.
func (w *Watcher) Status() Status {
	status := *w.status.Load()
	status.Versions = int(w.versions.Load())
	return status
}

// Reload loads the file now, and returns why that failed, if it did. The
// callbacks run as for any other reload. After Close the error is [fs.ErrClosed].
func (w *Watcher) Reload() error {
	defer w.callbacks.run() // after the unlock, since a callback may reload or close
	w.loading.Lock()
	defer w.loading.Unlock()
	if w.current.Load() == nil {
		return &fs.PathError{Op: "reload", Path: w.path, Err: fs.ErrClosed}
	}
	pack, err := w.open()
	if err != nil {
		w.refuse(err)
	} else {
		w.accept(pack)
	}
	return err
}

// Close stops watching. Snapshots stay good until they are released. Close
// does not wait for a callback that is already under way.
//
// Closing again does nothing. The error is always nil.
func (w *Watcher) Close() error {
	w.loading.Lock()
	defer w.loading.Unlock()
	if last := w.current.Swap(nil); last != nil {
		close(w.closed)
		w.callbacks.cancel()
		w.files.Close()
		last.drop()
	}
	return nil
}

// follow reloads after each change. It also retries a failure, ever more
// slowly, since its cause may lie outside the file: a lack of descriptors, say.
func (w *Watcher) follow() {
	poll := time.NewTicker(w.options.Poll)
	defer poll.Stop()
	var waited, backoff int
	for {
		select {
		case <-w.closed:
			return
		case <-w.files.Changes():
			backoff = 0
		case <-poll.C:
			if w.status.Load().Err == nil {
				waited, backoff = 0, 0
				continue
			}
			if waited++; waited < backoff {
				continue
			}
		}
		waited, backoff = 0, min(max(2*backoff, 1), maxBackoff)
		_ = w.Reload() // The status and OnError have the error.
	}
}

func (w *Watcher) open() (*Pack, error) {
	if w.options.Map {
		return Open(w.path)
	}
	return Open(w.path, PrivateCopy)
}

// accept swaps in even a pack that has not changed, so that a mapping always
// belongs to the file that the path names now.
func (w *Watcher) accept(pack *Pack) {
	status := *w.status.Load()
	status.Err = nil
	changed := pack.Checksum() != status.Checksum
	if changed {
		status = Status{Generation: status.Generation + 1, Checksum: pack.Checksum(), Loaded: time.Now()}
	}
	w.swapIn(pack, status)
	if changed && w.options.OnReload != nil {
		status = w.Status()
		w.callbacks.add(func() { w.options.OnReload(status) })
	}
}

// swapIn publishes the status last: whoever sees a generation there can acquire it.
func (w *Watcher) swapIn(pack *Pack, status Status) {
	if old := w.current.Swap(newVersion(pack, status.Generation, &w.versions)); old != nil {
		old.drop()
	}
	w.status.Store(&status)
}

func (w *Watcher) refuse(err error) {
	status := *w.status.Load()
	repeated := status.Err != nil && status.Err.Error() == err.Error()
	status.Err = err
	w.status.Store(&status)
	if !repeated && w.options.OnError != nil {
		w.callbacks.add(func() { w.options.OnError(err) })
	}
}
