package packfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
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
func (p *Pack) Guard(work func() error) (err error) {
	defer func() {
		if spoiled := p.check(); spoiled != nil {
			_ = recover() // Changed tables explain any panic.
			err = spoiled
		}
	}()
	return mapping.CatchFault(work)
}

// GuardReads is Guard for a scan of text. The scan may never end, so the reader
// that it gets fails as soon as the pack is spoiled.
func (p *Pack) GuardReads(text io.Reader, scan func(io.Reader) error) error {
	return p.Guard(func() error { return scan(&checkedReader{text, p, time.Now()}) })
}

type checkedReader struct {
	text    io.Reader
	pack    *Pack
	checked time.Time
}

func (r *checkedReader) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if time.Since(r.checked) > checkInterval {
		if spoiled := r.pack.check(); spoiled != nil {
			return 0, spoiled
		}
		r.checked = time.Now()
	}
	return n, err
}

// check returns an error if the mapped bytes are no longer those that were validated.
func (p *Pack) check() error {
	known := p.file.Load()
	if known == nil || p.Tables == nil || runtime.GOOS == "windows" { // There, packs are private copies.
		return nil
	}
	was := *known
	now, err := os.Stat(p.name)
	if err != nil || !os.SameFile(was, now) || now.Size() == was.Size() && now.ModTime().Equal(was.ModTime()) {
		return nil //nolint:nilerr // A file that was deleted or renamed over keeps its bytes.
	}
	err = mapping.CatchFault(func() error {
		if now.Size() < was.Size() {
			return mapping.ErrCutShort
		}
		// The file may only have been touched.
		if reread, err := section.Read(p.Tables.Bytes); err == nil && reread.Header == p.Tables.Header {
			return nil
		}
		return errOverwritten
	})
	if err != nil {
		return fmt.Errorf("%s: %w", p.name, err)
	}
	p.file.Store(&now)
	return nil
}
