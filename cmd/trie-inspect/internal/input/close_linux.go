package input

import (
	"slices"
	"sync"

	"golang.org/x/sys/unix"
)

// maxSpent keeps the process within the kernel's first table of 64 descriptors.
// To grow that table pauses a process that has threads.
const maxSpent = 32

// spent holds the descriptors that closeSoon has not closed yet.
var spent struct {
	sync.Mutex
	descriptors [maxSpent]int
	count       int
}

// descriptorsAbound reports whether the process can afford to keep spent ones open.
var descriptorsAbound = sync.OnceValue(func() bool {
	var limit unix.Rlimit
	return unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) == nil && limit.Cur >= 1024
})

// closeSoon closes a descriptor that was only read from, now or along with later
// ones. The kernel hands out the lowest free number, so one call closes most of them.
func closeSoon(descriptor int) {
	if !descriptorsAbound() {
		closeRun([]int{descriptor})
		return
	}
	spent.Lock()
	spent.descriptors[spent.count] = descriptor
	if spent.count++; spent.count < maxSpent {
		spent.Unlock()
		return
	}
	all := spent.descriptors
	spent.count = 0
	spent.Unlock()

	slices.Sort(all[:])
	first := 0
	for end := 1; end <= len(all); end++ {
		if end == len(all) || all[end] != all[end-1]+1 {
			closeRun(all[first:end])
			first = end
		}
	}
}

// closeRun closes descriptors with consecutive numbers.
func closeRun(run []int) {
	if len(run) > 1 && unix.CloseRange(uint(run[0]), uint(run[len(run)-1]), 0) == nil { // It came with Linux 5.9.
		return
	}
	for _, descriptor := range run {
		_ = unix.Close(descriptor) // Nothing was written, so nothing is lost.
	}
}
