package batch

import (
	"bytes"
	"io"
	"io/fs"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

// sizingDelay spares a short scan the second walk that finds the size of its files.
const sizingDelay = 250 * time.Millisecond

// meter shows a progress bar whenever a scan has long printed nothing that
// could share its terminal. A nil meter shows nothing.
type meter struct {
	stderr io.Writer

	mu          sync.Mutex
	bar         *cli.Progress
	done, total int64
	hidden      bool
}

func startMeter(cmd *cobra.Command, names []string, filter input.Filter) *meter {
	if !cli.IsTerminal(cmd.ErrOrStderr()) {
		return nil
	}
	m := &meter{stderr: cmd.ErrOrStderr()}
	time.AfterFunc(sizingDelay, func() {
		total := input.TotalSize(names, filter)
		m.pause(func() { m.total = total })
	})
	return m
}

func (m *meter) add(n int) {
	if m != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done += int64(n)
		m.bar.Add(int64(n))
	}
}

// pause erases the bar while f runs. A pipe has no total, and gets no bar: it
// may be a log that never ends.
func (m *meter) pause(f func()) {
	if m == nil {
		f()
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bar.Stop()
	f()
	if m.total > 0 && !m.hidden {
		m.bar = cli.StartProgress(m.stderr, "scanning", m.total)
		m.bar.Add(m.done)
	}
}

func (m *meter) stop() { m.pause(func() { m.hide(true) }) }

func (m *meter) hide(hidden bool) {
	if m != nil {
		m.hidden = hidden
	}
}

// around returns stdout, made to pause the bar if what it gets may reach the terminal.
func (m *meter) around(stdout io.Writer, info fs.FileInfo) io.Writer {
	if m == nil || !cli.IsTerminal(stdout) && info != nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) == 0 {
		return stdout
	}
	return pausingWriter{m, stdout}
}

type pausingWriter struct {
	meter *meter
	dst   io.Writer
}

func (w pausingWriter) Write(p []byte) (n int, err error) {
	w.meter.pause(func() {
		n, err = w.dst.Write(p)
		w.meter.hide(!bytes.HasSuffix(p, []byte{'\n'})) // The bar would draw over a line's start.
	})
	return n, err
}
