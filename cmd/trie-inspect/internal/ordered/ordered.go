// Package ordered runs jobs side by side and prints their output as if they had
// run one after another, in bounded memory.
package ordered

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// chunkBytes is how much a job gathers before it hands its output on.
	chunkBytes = 64 << 10
	// maxHeldBytes is how much output may wait for its turn. Past it, the jobs
	// that run ahead pause.
	maxHeldBytes = 64 << 20
	// stepBytes is charged for each waiting step, so that empty ones are bounded too.
	stepBytes = 256
)

var errStopped = errors.New("a job has ended the run")

// Run calls work for each item, on the given number of goroutines. It returns
// the first error of dst, after which no more jobs start.
func Run[T any](dst io.Writer, workers int, items iter.Seq[T], work func(T, *Output)) error {
	q := &queue{dst: dst, waiting: map[int][]step{}}
	q.moved.L = &q.mu
	jobs := newBacklog[T]()
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			out := &Output{queue: q}
			for item, index, ok := jobs.take(); ok; item, index, ok = jobs.take() {
				out.index = index
				if q.failure() == nil {
					work(item, out)
				}
				_ = out.Flush() // Run returns the error.
				_ = q.submit(out.index, step{last: true})
			}
		})
	}
	for item := range items {
		if q.failure() != nil {
			break
		}
		jobs.add(item)
	}
	jobs.close()
	group.Wait()
	if errors.Is(q.err, errStopped) {
		return nil
	}
	return q.err
}

// Output is where one job prints.
type Output struct {
	// Buffer holds what is yet to be printed. Append to it, then call Spill.
	Buffer []byte

	queue *queue
	index int
}

// Spill flushes the buffer if it is full.
func (o *Output) Spill() error {
	if len(o.Buffer) < chunkBytes {
		return nil
	}
	return o.Flush()
}

// Write appends to the buffer and spills it. A long text is handed on in
// chunks, so that it is never held twice.
func (o *Output) Write(p []byte) (int, error) {
	if len(p) < chunkBytes {
		o.Buffer = append(o.Buffer, p...)
		return len(p), o.Spill()
	}
	err := o.Flush()
	for chunk := range slices.Chunk(p, 4*chunkBytes) {
		err = o.queue.submit(o.index, step{text: chunk})
	}
	return len(p), err
}

// Err returns an error once nothing more will be printed.
func (o *Output) Err() error { return o.queue.failure() }

// Flush prints the buffer now if all earlier jobs are done, and else in its turn.
func (o *Output) Flush() error {
	if len(o.Buffer) == 0 {
		return nil
	}
	err := o.queue.submit(o.index, step{text: o.Buffer})
	o.Buffer = o.Buffer[:0]
	return err
}

// InTurn has f called once all output before it is printed. No two such calls
// overlap.
func (o *Output) InTurn(f func()) {
	_ = o.Flush() // Run returns the error.
	_ = o.queue.submit(o.index, step{call: f})
}

// StartGroup prints a separator, unless no job has started a group before.
func (o *Output) StartGroup(separator []byte) {
	_ = o.Flush() // Run returns the error.
	_ = o.queue.submit(o.index, step{text: separator, group: true})
}

// Stop ends the run without an error once all output so far is printed. Later
// jobs print nothing.
func (o *Output) Stop() { o.InTurn(func() { o.queue.fail(errStopped) }) }

// AwaitTurn waits until all earlier jobs are done, and then is Err.
func (o *Output) AwaitTurn() error {
	q := o.queue
	q.mu.Lock()
	defer q.mu.Unlock()
	for o.index != q.turn {
		q.moved.Wait()
	}
	return q.err
}

// step is one of: text to print, a function to call, or a job's end.
type step struct {
	text []byte
	// group makes text a separator.
	group bool
	call  func()
	last  bool
}

// silent is the steps of a job that prints nothing, as most do. They all share it.
var silent = []step{{last: true}}

func (s step) cost() int { return stepBytes + len(s.text) }

type queue struct {
	dst io.Writer

	mu      sync.Mutex
	moved   sync.Cond // signals that turn has grown
	turn    int       // the earliest job that has not ended
	waiting map[int][]step
	held    int
	grouped bool // whether a group has been started
	err     error
	// failed lets err be read without mu, which is held during a write.
	failed atomic.Bool
}

func (q *queue) failure() error {
	if q.failed.Load() {
		return q.err
	}
	return nil
}

// fail needs mu, and that there was no failure before.
func (q *queue) fail(err error) {
	q.err = err
	q.failed.Store(true)
}

func (q *queue) submit(index int, s step) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for index != q.turn && q.held > maxHeldBytes {
		q.moved.Wait()
	}
	if index != q.turn {
		if earlier := q.waiting[index]; s.last && len(earlier) == 0 {
			q.waiting[index] = silent
		} else {
			s.text = bytes.Clone(s.text)
			q.waiting[index] = append(earlier, s)
		}
		q.held += s.cost()
		return q.err
	}
	q.perform(s)
	for len(q.waiting[q.turn]) > 0 {
		steps := q.waiting[q.turn]
		delete(q.waiting, q.turn)
		for _, waited := range steps {
			q.held -= waited.cost()
			q.perform(waited)
		}
	}
	return q.err
}

func (q *queue) perform(s step) {
	switch {
	case s.last:
		q.turn++
		q.moved.Broadcast()
	case q.err != nil:
	case s.call != nil:
		s.call()
	case s.group && !q.grouped:
		q.grouped = true
	case len(s.text) > 0:
		if _, err := q.dst.Write(s.text); err != nil {
			q.fail(err)
		}
	}
}
