package pull

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"
)

const (
	// firstRetry is the pause after one failure, unless the period is shorter.
	firstRetry = 10 * time.Second
	// The pause doubles up to maxPeriods periods or longestRetry, whichever is
	// less. A period that is longer still is itself the limit.
	maxPeriods   = 8
	longestRetry = 5 * time.Minute
	// longestRetryAfter keeps one wrong header from stopping a fleet for good.
	longestRetryAfter = time.Hour
)

// Run pulls now and then about once a period, until ctx ends, and returns the
// context's error. It calls report, unless that is nil, after each pull.
//
// Each pause is varied at random, so that machines that start together drift
// apart. After a failure the pauses grow, and are at least what the server asked
// for with Retry-After.
func (p *Puller) Run(ctx context.Context, period time.Duration, report func(Status)) error {
	if period <= 0 {
		return fmt.Errorf("the period must be above zero, and is %v", period)
	}
	for {
		status, err := p.Pull(ctx)
		if report != nil && (err == nil || ctx.Err() == nil) {
			report(status)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause(period, status, rand.Float64())):
		}
	}
}

// pause returns the time until the next pull, given a random number from 0 to 1.
func pause(period time.Duration, status Status, random float64) time.Duration {
	between := func(d time.Duration, low, high float64) time.Duration {
		const longest = 1 << 62 // so that the product fits a Duration
		return time.Duration(min(float64(d)*(low+random*(high-low)), longest))
	}
	if status.Err == nil {
		return between(period, 0.9, 1.1)
	}
	limit := max(period, min(maxPeriods*min(period, longestRetry), longestRetry))
	backoff := min(period, firstRetry)
	for n := uint64(1); n < status.ConsecutiveFailures && backoff < limit; n++ {
		backoff += min(backoff, limit-backoff)
	}
	wait := between(backoff, 0.5, 1.5)
	if refused, ok := errors.AsType[*HTTPError](status.Err); ok {
		wait = max(wait, between(min(refused.RetryAfter, longestRetryAfter), 1, 1.25))
	}
	return wait
}
