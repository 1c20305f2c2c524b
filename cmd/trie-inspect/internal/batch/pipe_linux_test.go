package batch

import (
	"io"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestOnlyABusyPipeIsWidened(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	defer w.Close()
	size := func() int {
		n, _ := unix.FcntlInt(w.Fd(), unix.F_GETPIPE_SZ, 0)
		return n
	}
	go func() { _, _ = io.Copy(io.Discard, r) }()
	narrow, out := size(), widenWhenBusy(w)
	if _, err := out.Write(make([]byte, widePipeBytes-1)); err != nil || size() != narrow {
		t.Fatalf("at first: %d bytes, %v; want %d", size(), err, narrow)
	}
	if _, err := out.Write([]byte{0}); err != nil {
		t.Fatal(err)
	}
	if got := size(); got < widePipeBytes {
		if _, err := unix.FcntlInt(w.Fd(), unix.F_SETPIPE_SZ, widePipeBytes); err != nil {
			t.Skip(err) // The system's limit is lower.
		}
		t.Errorf("got %d bytes, want %d", got, widePipeBytes)
	}
}
