package main

import (
	"context"
	"time"

	"github.com/triepack/triepack/cmd/internal/cli"
)

// The pause before another try at a write doubles from the first to the last.
const (
	firstRetry = 500 * time.Millisecond
	lastRetry  = 30 * time.Second
)

// keepWriting calls write until it succeeds, since the cause of a failure, such
// as a full disk, passes without a change to the sources. It gives up when ctx
// ends, or when the sources do change, which it reports.
func (j *job) keepWriting(ctx context.Context, changes <-chan struct{}, write func() error) (changed bool) {
	var reported string
	for pause := firstRetry; ; pause = min(2*pause, lastRetry) {
		err := write()
		if err == nil {
			return false
		}
		if err.Error() != reported {
			reported = err.Error()
			cli.PrintError(j.cmd, err)
			cli.Notef(j.cmd, "left %s as it was, and will try again", j.output)
		}
		select {
		case <-ctx.Done():
			return false
		case <-changes:
			return true
		case <-time.After(pause):
		}
	}
}
