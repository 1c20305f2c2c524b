package cli

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/triepack/triepack/internal/sys/atomicfile"
)

var (
	signals = make(chan os.Signal, 1)
	// stopGently, if set, is what the next interrupt calls instead of ending the process.
	stopGently atomic.Pointer[context.CancelFunc]
)

// UntilInterrupted returns a context that the next SIGINT or SIGTERM cancels, for
// a command that runs until it is told to stop. A second signal ends the process.
func UntilInterrupted(parent context.Context) context.Context {
	ctx, cancel := context.WithCancel(parent)
	stopGently.Store(&cancel)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	return ctx
}

// cleanUpOnSignal removes temporary files before a signal ends the process.
func cleanUpOnSignal() {
	for _, s := range fatalSignals {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		for s := range signals {
			if stop := stopGently.Swap(nil); stop != nil && (s == os.Interrupt || s == syscall.SIGTERM) {
				(*stop)()
				continue
			}
			atomicfile.Abandon()
			dieOf(s)
		}
	}()
}

// dieOf lets the signal take its course, since a shell stops a script only if
// its command died of the interrupt. Windows can't send a process its own signal.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // Another thread may be the one to take it.
	}
	os.Exit(ExitFailure)
}
