package suites

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
)

// openStall measures how a large reload hurts the rest of a program.
func openStall(c *harness.Case) {
	const reloads = 5
	path := openSave(c, openLargePack(c, 1_000_000))
	medium := openSave(c, openLargePack(c, 120_000))
	// A copy of under 8 MiB takes another way, through the Go heap.
	small := openSave(c, openLargePack(c, 10_000))
	c.Notef("A goroutine wakes each millisecond for a look-up, while another starts a garbage collection every 20 ms. "+
		"A stall is how late it wakes. Each of %d reloads is followed by an idle run of the same length.", reloads)
	for _, mode := range []struct {
		name, path string
		options    loader.WatchOptions
	}{
		{"private copy", path, loader.WatchOptions{}},
		{"mapped", path, loader.WatchOptions{Map: true}},
		{"private copy of the medium pack", medium, loader.WatchOptions{}},
		{"private copy of the small pack", small, loader.WatchOptions{}},
	} {
		watcher, err := loader.Watch(mode.path, mode.options)
		c.Check(err)
		var busy, idle, took []time.Duration
		for range reloads {
			began := time.Now()
			busy = append(busy, openLongestStall(watcher, func() { err = watcher.Reload() }))
			c.Check(err)
			length := time.Since(began)
			took = append(took, length)
			idle = append(idle, openLongestStall(watcher, func() { time.Sleep(length) }))
		}
		c.Check(watcher.Close())
		c.Limit("longest stall above idle, "+mode.name, inMilliseconds(max(slices.Max(busy)-slices.Max(idle), 0)), 10, "ms")
		c.Notef("%s: a reload takes %.0f ms; its longest stall is %.1f ms in the median and %.1f ms at worst, and an idle run's %.1f and %.1f ms",
			mode.name, inMilliseconds(openMedian(took)), inMilliseconds(openMedian(busy)), inMilliseconds(slices.Max(busy)),
			inMilliseconds(openMedian(idle)), inMilliseconds(slices.Max(idle)))
	}
	openWrongFiles(c, path)
}

func inMilliseconds(d time.Duration) float64 { return d.Seconds() * 1e3 }

// openLargePack returns a pack whose values bring it to 512 bytes a key.
func openLargePack(c *harness.Case, keys uint64) []byte {
	b := builder.New(builder.Options{})
	filler := strings.Repeat("v", 464)
	for i := range keys {
		key := fmt.Sprintf("%012x", i*0x9E3779B97F4A7C15>>16)
		c.Check(b.AddValue(key, filler+key))
	}
	data, err := b.Build()
	c.Check(err)
	c.Notef("the pack of %d keys has %d MB", keys, len(data)/1e6)
	return data
}

// openLongestStall returns the most that a reader is late while work runs.
func openLongestStall(watcher *loader.Watcher, work func()) (longest time.Duration) {
	var done atomic.Bool
	var group sync.WaitGroup
	group.Go(func() {
		for ; !done.Load(); time.Sleep(20 * time.Millisecond) {
			runtime.GC()
		}
	})
	started := make(chan struct{})
	group.Go(func() {
		last := time.Now()
		close(started)
		for !done.Load() {
			time.Sleep(time.Millisecond)
			snapshot := watcher.Acquire()
			snapshot.LookupString("000000000000")
			snapshot.Release()
			now := time.Now()
			longest, last = max(longest, now.Sub(last)-time.Millisecond), now
		}
	})
	<-started
	work()
	done.Store(true)
	group.Wait()
	return longest
}

// openWrongFiles spoils the large pack at path in three ways, and measures the
// memory that a private copy takes before it refuses each.
func openWrongFiles(c *harness.Case, path string) {
	if runtime.GOOS != "linux" {
		c.Notef("peak memory is measured on Linux only")
		return
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	c.Check(err)
	defer file.Close()
	refuse := func(name string) {
		c.Limit("peak memory to refuse "+name, openRefusalPeak(c, path), 100, "MiB")
	}
	_, err = file.WriteAt([]byte("damage"), 300<<20)
	c.Check(err)
	refuse("the pack with damage")
	c.Check(file.Truncate(600 << 20))
	refuse("the pack padded to 600 MiB")
	_, err = file.WriteAt([]byte("no pack at all"), 0)
	c.Check(err)
	refuse("600 MiB of something else")
}

// openRefuseVariable turns this program into one that expects the pack it names
// to be refused, and then prints its own /proc status.
const openRefuseVariable = "TRIEPACK_BENCH_REFUSE"

func init() {
	path := os.Getenv(openRefuseVariable)
	if path == "" {
		return
	}
	_, err := loader.Watch(path, loader.WatchOptions{})
	if _, refused := errors.AsType[*format.Error](err); !refused {
		log.Fatalf("got %v, want a refusal", err)
	}
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(status))
	os.Exit(0)
}

// openRefusalPeak returns the peak, in MiB, of a new process that tries to watch path.
func openRefusalPeak(c *harness.Case, path string) float64 {
	self, err := os.Executable()
	c.Check(err)
	child := exec.Command(self)
	child.Env, child.Stderr = append(os.Environ(), openRefuseVariable+"="+path), os.Stderr
	status, err := child.Output()
	c.Check(err)
	return openKiB(c, string(status), "VmHWM:") / (1 << 10)
}
