package suites

import (
	"errors"
	"fmt"
	"time"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/loader"
)

// openReload measures what a watcher costs a reader, and how soon it follows.
func openReload(c *harness.Case) {
	keys := c.Lines(c.Path("find-10000.txt"))
	versions := [2][]byte{buildList(c, builder.Options{}, keys), buildList(c, builder.Options{}, keys[1:])}
	for _, way := range deploytest.Ways {
		c.Limit("delay after "+way.Name, openDelay(c, way, versions).Seconds()*1e3, 100, "ms")
	}

	const requests = 100_000
	watcher, err := loader.Watch(openSave(c, versions[0]), loader.WatchOptions{})
	c.Check(err)
	c.Cleanup(watcher.Close)
	c.Operations(requests, "snapshot")
	c.Ours("acquire-and-release", func() (keys int) {
		for range requests {
			snapshot := watcher.Acquire()
			keys += snapshot.Len()
			snapshot.Release()
		}
		return keys
	})
}

// openDelay returns the median time from a file's replacement to its being in use.
func openDelay(c *harness.Case, way deploytest.Way, versions [2][]byte) time.Duration {
	file := way.Deploy(openFailer{c}, c.TempDir(), versions[0])
	swapped := make(chan time.Time, 1)
	watcher, err := loader.Watch(file.Name, loader.WatchOptions{OnReload: func(s loader.Status) { swapped <- s.Loaded }})
	c.Check(err)
	defer watcher.Close()
	delays := make([]time.Duration, 5)
	for i := range delays {
		file.Replace(versions[(i+1)%2])
		replaced := time.Now()
		select {
		case at := <-swapped:
			delays[i] = at.Sub(replaced)
		case <-time.After(time.Minute):
			c.Check(fmt.Errorf("%s: no reload", way.Name))
		}
	}
	return openMedian(delays)
}

// openFailer lets a case stand in for a test.
type openFailer struct{ c *harness.Case }

func (openFailer) Helper() {}

func (f openFailer) Fatal(args ...any) { f.c.Check(errors.New(fmt.Sprint(args...))) }

func (f openFailer) Skip(args ...any) { f.Fatal(args...) }
