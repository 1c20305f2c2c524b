package loader

import "sync"

// callbacks runs functions in order and one at a time, with no lock held, so
// that each may cause more to be added.
type callbacks struct {
	mutex   sync.Mutex
	waiting []func()
	running bool
}

func (c *callbacks) add(callback func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.waiting = append(c.waiting, callback)
}

// cancel forgets the callbacks that have not begun.
func (c *callbacks) cancel() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.waiting = nil
}

// run calls what is waiting, unless another call of run is already at it.
func (c *callbacks) run() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for !c.running && len(c.waiting) > 0 {
		c.runFirst()
	}
}

// runFirst takes the lock back even if the callback panics.
func (c *callbacks) runFirst() {
	first := c.waiting[0]
	c.waiting, c.running = c.waiting[1:], true
	c.mutex.Unlock()
	defer func() {
		c.mutex.Lock()
		c.running = false
	}()
	first()
}
