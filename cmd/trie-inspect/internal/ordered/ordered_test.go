package ordered

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func TestOutputAndCallsKeepTheOrderOfTheItems(t *testing.T) {
	const jobs = 500
	text := func(i int) string { return strings.Repeat(fmt.Sprint(i, " "), i%7*i) }
	var got, want bytes.Buffer
	for i := range jobs {
		fmt.Fprintf(&want, "%s(%d)end", text(i), i)
	}
	err := Run(&got, 8, upTo(jobs), func(i int, out *Output) {
		fmt.Fprint(out, text(i))
		runtime.Gosched()
		out.InTurn(func() { fmt.Fprintf(&got, "(%d)", i) })
		fmt.Fprint(out, "end")
	})
	if err != nil || got.String() != want.String() {
		t.Fatalf("error %v; the output is in order: %t", err, got.String() == want.String())
	}
}

func TestJobsThatRunAheadPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var written atomic.Int64
		chunk := make([]byte, chunkBytes)
		err := Run(io.Discard, 2, upTo(2), func(i int, out *Output) {
			if i == 0 {
				synctest.Wait()
				if ahead := written.Load(); ahead == 0 || ahead > maxHeldBytes+chunkBytes {
					t.Errorf("the second job ran %d bytes ahead", ahead)
				}
				return
			}
			for written.Load() < 2*maxHeldBytes {
				n, _ := out.Write(chunk)
				written.Add(int64(n))
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestFlushedTextAppearsWhileItsJobStillRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		printed, dst := io.Pipe()
		seen := make(chan struct{})
		go func() {
			_, _ = printed.Read(make([]byte, 16))
			close(seen)
		}()
		err := Run(dst, 2, upTo(2), func(i int, out *Output) {
			if i == 0 {
				synctest.Wait()
				return
			}
			fmt.Fprint(out, "early")
			_ = out.Flush()
			<-seen // The bubble reports a deadlock if the text is held back.
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestAWriteErrorStopsTheRun(t *testing.T) {
	reader, dst := io.Pipe()
	reader.Close()
	started := 0
	err := Run(dst, 1, upTo(1000), func(_ int, out *Output) {
		started++
		fmt.Fprint(out, "text")
	})
	if !errors.Is(err, io.ErrClosedPipe) || started != 1 {
		t.Fatalf("got %v after %d jobs, want a closed pipe after 1", err, started)
	}
}

func TestSeparatorsStandBetweenGroupsUntilAJobStops(t *testing.T) {
	var got bytes.Buffer
	err := Run(&got, 8, upTo(1000), func(i int, out *Output) {
		if i%2 == 1 {
			out.StartGroup([]byte("-"))
			fmt.Fprint(out, i)
		}
		if i == 5 {
			out.Stop()
		}
	})
	if err != nil || got.String() != "1-3-5" {
		t.Fatalf("got %q, %v", &got, err)
	}
}
