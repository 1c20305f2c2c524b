package ordered

import "sync"

// queuedJobs keeps the workers busy while the items' goroutine waits for a core.
const queuedJobs = 512

// A backlog is the items that no worker has taken yet. A channel would wake
// its sender for each item taken, which costs more than a small file's search.
// This wakes it once three quarters are gone.
type backlog[T any] struct {
	mu           sync.Mutex
	added, room  sync.Cond
	ring         [queuedJobs]T
	given, taken int
	closed       bool
}

func newBacklog[T any]() *backlog[T] {
	b := new(backlog[T])
	b.added.L, b.room.L = &b.mu, &b.mu
	return b
}

func (b *backlog[T]) add(item T) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for b.given-b.taken == queuedJobs {
		b.room.Wait()
	}
	b.ring[b.given%queuedJobs] = item
	b.given++
	b.added.Signal()
}

func (b *backlog[T]) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.closed = true
	b.added.Broadcast()
}

// take returns the next item and its index, unless the backlog is closed and empty.
func (b *backlog[T]) take() (item T, index int, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for b.taken == b.given {
		if b.closed {
			return item, 0, false
		}
		b.added.Wait()
	}
	index = b.taken
	if b.taken++; b.given-b.taken == queuedJobs/4 {
		b.room.Signal()
	}
	return b.ring[index%queuedJobs], index, true
}
