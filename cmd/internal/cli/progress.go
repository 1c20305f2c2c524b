package cli

import (
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	progressDelay    = 500 * time.Millisecond // shorter jobs show no bar
	progressInterval = 100 * time.Millisecond
)

// Progress shows how far a long job has come. Any goroutine may call its
// methods. A nil *Progress shows nothing.
type Progress struct {
	done  atomic.Int64
	label atomic.Pointer[string]
	stop  func()
}

// StartProgress starts a bar on w for a job of total units, or a spinner if
// total is not positive. It returns nil unless w is a terminal.
func StartProgress(w io.Writer, label string, total int64) *Progress {
	if !IsTerminal(w) || !takesEscapes(w) {
		return nil
	}
	return startProgress(w, label, total)
}

func startProgress(w io.Writer, label string, total int64) *Progress {
	p := new(Progress)
	p.Describe(label)
	stopping := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		select {
		case <-stopping:
		case <-time.After(progressDelay):
			p.draw(w, total, stopping)
		}
	})
	p.stop = sync.OnceFunc(func() {
		close(stopping)
		drawing.Wait()
	})
	return p
}

// draw ignores write errors: a bar that cannot be shown is no reason to fail the job.
func (p *Progress) draw(w io.Writer, total int64, stopping <-chan struct{}) {
	if total <= 0 {
		total = -1
	}
	bar := progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionSetSpinnerChangeInterval(0), // no goroutine of its own
	)
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		done := p.done.Load()
		if total > 0 {
			done = min(done, total-1) // a full bar would stop redrawing
		}
		_ = bar.Set64(done)
		bar.Describe(*p.label.Load())
		select {
		case <-stopping:
			_ = bar.Clear()
			return
		case <-ticker.C:
		}
	}
}

// Add records n more units as done.
func (p *Progress) Add(n int64) {
	if p != nil {
		p.done.Add(n)
	}
}

// Describe changes the label.
func (p *Progress) Describe(label string) {
	if p != nil {
		label = Visible(label)
		p.label.Store(&label)
	}
}

// Stop erases the bar. Call it before printing anything else to the terminal.
// Further calls do nothing.
func (p *Progress) Stop() {
	if p != nil {
		p.stop()
	}
}
