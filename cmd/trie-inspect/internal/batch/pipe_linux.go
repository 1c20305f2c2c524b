package batch

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// widePipeBytes is the most that Linux grants any user by default.
const widePipeBytes = 1 << 20

// widenWhenBusy returns a writer that enlarges a pipe's buffer once much has gone
// through it. With the usual 64 KiB, each write waits for the reader to get a core.
func widenWhenBusy(pipe *os.File) io.Writer { return &wideningPipe{pipe, widePipeBytes} }

type wideningPipe struct {
	pipe *os.File
	// due is how many more bytes are written before the pipe is enlarged.
	due int
}

func (w *wideningPipe) Write(p []byte) (int, error) {
	if w.due > 0 {
		if w.due -= len(p); w.due <= 0 {
			w.widen()
		}
	}
	return w.pipe.Write(p)
}

// widen ignores errors, since a narrow pipe is only slower.
func (w *wideningPipe) widen() {
	raw, err := w.pipe.SyscallConn()
	if err != nil {
		return
	}
	_ = raw.Control(func(descriptor uintptr) {
		if size, err := unix.FcntlInt(descriptor, unix.F_GETPIPE_SZ, 0); err == nil && size < widePipeBytes {
			_, _ = unix.FcntlInt(descriptor, unix.F_SETPIPE_SZ, widePipeBytes)
		}
	})
}
