package mapping

import (
	"runtime"
	"sync/atomic"
	"time"
)

// restFactor keeps the collections that CollectSoon adds to about a twentieth
// of the program's time, however large its heap.
const restFactor = 20

// requests counts the calls of CollectSoon that no finished collection covers.
// While it is above zero, exactly one collect is running or waiting to run.
var requests atomic.Int64

// CollectSoon has the garbage collector run in the background, so that
// mappings without readers end even in a program that allocates nothing.
func CollectSoon() {
	if requests.Add(1) == 1 {
		// The pause lets the caller drop its own pointers first.
		time.AfterFunc(time.Millisecond, collect)
	}
}

func collect() {
	covered, began := requests.Load(), time.Now()
	runtime.GC()
	time.AfterFunc(restFactor*time.Since(began), func() {
		if requests.Add(-covered) > 0 {
			collect()
		}
	})
}
