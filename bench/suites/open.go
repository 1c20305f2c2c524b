package suites

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/loader"
)

func init() {
	register("open", func(s *harness.Suite) {
		s.Case("go-dialect", openDialect)
		s.Case("all-words", openWords)
		s.Case("reload", openReload)
		s.Case("stall", openStall)
	})
}

func openDialect(c *harness.Case) {
	const opens = 50
	data, err := dialects.Bytes("go")
	c.Check(err)
	path := openSave(c, data)
	c.Operations(opens, "open")
	repeated := func(options ...loader.Option) func() int {
		return func() (keys int) {
			for range opens {
				keys += openAndClose(c, path, options...)
			}
			return keys
		}
	}
	c.Ours("mapped", repeated())
	c.Ours("private-copy", repeated(loader.PrivateCopy))

	times := make([]time.Duration, 301)
	for i := range times {
		began := time.Now()
		openAndClose(c, path)
		times[i] = time.Since(began)
	}
	c.Limit("Open and Close, median", openMedian(times).Seconds()*1e6, 200, "µs")
	c.Notef("the pack has %d bytes", len(data))
}

func openWords(c *harness.Case) {
	list := c.Path("keys-all.txt")
	keys := c.Lines(list)
	data := buildList(c, builder.Options{}, keys)
	path := openSave(c, data)
	c.Operations(1, "open")
	c.Ours("mapped", func() int { return openAndClose(c, path) })
	c.Ours("private-copy", func() int { return openAndClose(c, path, loader.PrivateCopy) })
	c.Peer("go-map", func() int { return len(openGoMap(c, list)) })
	c.Target("mapped", "go-map", 10)

	c.Limit("pack size", float64(len(data))/float64(len(keys)), 90, "bytes a key")
	mapped := openHeapKept(func() *loader.Pack {
		pack, err := loader.Open(path)
		c.Check(err)
		c.Cleanup(pack.Close)
		return pack
	})
	c.Limit("heap kept", mapped/(1<<10), 64, "KiB")
	c.Notef("%d keys; the Go map keeps %.1f MiB", len(keys), openHeapKept(func() map[string]int32 { return openGoMap(c, list) })/(1<<20))
	openSharing(c, openSave(c, data))
}

// openGoMap builds a map as cheaply as a careful program would: sized
// beforehand, and with keys that are slices of one string.
func openGoMap(c *harness.Case, path string) map[string]int32 {
	text := string(c.Read(path))
	ids := make(map[string]int32, strings.Count(text, "\n"))
	for key := range strings.SplitSeq(text, "\n") {
		if key != "" {
			ids[key] = int32(len(ids))
		}
	}
	return ids
}

func openSave(c *harness.Case, data []byte) string {
	path := filepath.Join(c.TempDir(), "bench.trie")
	c.Check(os.WriteFile(path, data, 0o600))
	return path
}

// openAndClose returns the number of keys.
func openAndClose(c *harness.Case, path string, options ...loader.Option) int {
	pack, err := loader.Open(path, options...)
	c.Check(err)
	defer pack.Close()
	return pack.Len()
}

// openHeapKept returns how many bytes of heap the result of load keeps alive.
func openHeapKept[T any](load func() T) float64 {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // empties the pools
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before := live()
	defer runtime.KeepAlive(load())
	return live() - before
}

func openMedian(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}
