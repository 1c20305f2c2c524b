package packfile

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/mapping"
)

// checkInterval is how long a scan may go on before it looks at the pack's file again.
const checkInterval = 10 * time.Millisecond

var errOverwritten = errors.New("the pack's file was overwritten while it was mapped; replace a pack by rename, not in place")

// Spoiled reports whether err says that the pack's bytes changed in use.
func Spoiled(err error) bool {
	return errors.Is(err, errOverwritten) || errors.Is(err, mapping.ErrCutShort)
}

// Guard runs work, and turns what follows from a write to the mapped file into
// a plain error: a fault if it was cut short, and else a panic or results that
// cannot be trusted. It covers the calling goroutine only.
func (p *Pack) Guard(work func() error) error { return p.guard(work, p.check) }

// GuardOften is Guard for short and frequent work within [Use], which makes the
// last check. Unless work fails, it looks at the file only once in checkInterval.
func (p *Pack) GuardOften(work func() error) error { return p.guard(work, p.checkIfDue) }

func (p *Pack) guard(work, checkAfterSuccess func() error) (err error) {
	check := p.check
	defer func() {
		if spoiled := check(); spoiled != nil {
			_ = recover() // Changed tables explain any panic.
			err = spoiled
		}
	}()
	if err = mapping.CatchFault(work); err == nil {
		check = checkAfterSuccess
	}
	return err
}

// GuardReads is GuardOften for a scan of text. The scan may never end, so the
// reader that it gets fails as soon as the pack is spoiled.
func (p *Pack) GuardReads(text io.Reader, scan func(io.Reader) error) error {
	return p.GuardOften(func() error { return scan(checkedReader{text, p}) })
}

type checkedReader struct {
	text io.Reader
	pack *Pack
}

func (r checkedReader) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if spoiled := r.pack.checkIfDue(); spoiled != nil {
		return 0, spoiled
	}
	return n, err
}

func (p *Pack) checkIfDue() error {
	now := time.Since(p.opened)
	if now < time.Duration(p.nextCheck.Load()) {
		return nil
	}
	if err := p.check(); err != nil {
		return err
	}
	p.nextCheck.Store(int64(now + checkInterval))
	return nil
}

// check returns an error if the mapped bytes are no longer those that were validated.
func (p *Pack) check() error {
	if p.file == nil || p.Tables == nil {
		return nil
	}
	was := *p.validated.Load()
	now, _ := stampOf(p.file)
	if now == (stamp{}) {
		now = was // The file is out of reach, as on a lost mount: the mapping has to tell.
	}
	err := mapping.CatchFault(func() error {
		if now.size < was.size {
			return mapping.ErrCutShort
		}
		// The header gives away another pack even within one tick of the file's clock.
		if head, err := section.ReadHead(p.Tables.Bytes); err != nil || head.Header != p.Tables.Header {
			return errOverwritten
		}
		if now == was {
			return nil
		}
		// The file may only have been touched, moved or renamed over.
		if _, err := section.Read(p.Tables.Bytes); err != nil {
			return errOverwritten
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s: %w", p.name, err)
	}
	p.validated.Store(&now)
	return nil
}
