package pull

import (
	"context"
	"errors"
	"math"
	"net/http"
	"testing"
	"time"
)

func TestPauses(t *testing.T) {
	const s, m, h = time.Second, time.Minute, time.Hour
	failure := errors.New("no answer")
	for _, c := range []struct {
		period            time.Duration
		err               error
		failures          uint64
		shortest, longest time.Duration
	}{
		{m, nil, 0, 54 * s, 66 * s},
		{m, failure, 1, 5 * s, 15 * s},
		{m, failure, 3, 20 * s, 60 * s},
		{m, failure, math.MaxUint64, 150 * s, 450 * s},
		{2 * s, failure, 1, s, 3 * s},
		{2 * s, failure, 99, 8 * s, 24 * s},
		{h, failure, 99, 30 * m, 90 * m},
		{m, &HTTPError{503, 4 * m}, 1, 4 * m, 5 * m},
		{m, &HTTPError{503, s}, 1, 5 * s, 15 * s},
		{m, &HTTPError{503, 999 * h}, 1, h, 75 * m},
		{math.MaxInt64, failure, 99, 1 << 62, 1 << 62},
	} {
		status := Status{Err: c.err, ConsecutiveFailures: c.failures}
		shortest, longest := pause(c.period, status, 0), pause(c.period, status, 1)
		if (shortest-c.shortest).Abs() > time.Microsecond || (longest-c.longest).Abs() > time.Microsecond {
			t.Errorf("%+v: got %v to %v", c, shortest, longest)
		}
	}
}

func TestRunOutlastsAFailureAndEndsWithItsContext(t *testing.T) {
	s, pack := newSite(t), packOf(t, "key", 1)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var reports []Status
	err := s.puller(Options{}).Run(ctx, time.Millisecond, func(status Status) {
		switch reports = append(reports, status); len(reports) {
		case 1:
			s.publish(packName, pack)
		case 2:
			s.handle(packName, func(_ http.ResponseWriter, r *http.Request) {
				stop()
				<-r.Context().Done()
			})
		}
	})
	if !errors.Is(err, context.Canceled) || len(reports) != 2 || reports[0].Err == nil || !reports[1].Updated {
		t.Errorf("got %v after %+v", err, reports)
	}
	s.wantFile(pack)
}
