package suites

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/loader"
)

func init() {
	register("build", func(s *harness.Suite) {
		s.Case("keys-1000", func(c *harness.Case) {
			set := standardLookupSet(c, "1000")
			buildWithin(c, c.Lines(set.keys), 100*time.Millisecond)
			gperf, err := native.Gperf(set.keys, set.queries)
			c.Check(err)
			c.Check(gperf.Close())
			c.Notef("gperf writes its C source in %v", gperf.BuildTime.Round(time.Millisecond))
		})
		s.Case("keys-all", func(c *harness.Case) { buildWithin(c, c.Lines(c.Path("keys-all.txt")), 2*time.Second) })
		s.Case("hosts-million", buildHosts)
		s.Case("ten-million", buildTenMillion)
	})
}

// buildWithin times the whole of a build, from Add to the pack's bytes.
func buildWithin(c *harness.Case, keys [][]byte, limit time.Duration) {
	c.Operations(len(keys), "key")
	build := func() int { return len(buildList(c, builder.Options{}, keys)) }
	start := time.Now()
	build()
	c.Limit("one build", time.Since(start).Seconds(), limit.Seconds(), "s")
	c.Ours("builder", build)
}

// buildHosts builds the same million names from a hosts file and from a plain
// list, both in memory and with default options. So the hosts file also pays
// for being recognised, and for its ASCII case.
func buildHosts(c *harness.Case) {
	const count = 1_000_000
	words := slices.DeleteFunc(c.Lines(c.Path("keys-all.txt")), func(word []byte) bool {
		return bytes.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' })
	})
	hosts, plain := []byte("# A block list\n127.0.0.1 localhost\n"), []byte(nil)
	for i := range count {
		start := len(plain)
		plain = fmt.Appendf(plain, "%s%d.%s.example\n", []string{"ads", "cdn", "t"}[i%3], i/len(words), words[i%len(words)])
		hosts = append(append(hosts, "0.0.0.0 "...), plain[start:]...)
	}
	build := func(source []byte) func() int {
		return func() int {
			b := builder.New(builder.Options{})
			c.Check(b.AddList("list.txt", bytes.NewReader(source), builder.ListOptions{}))
			data, err := b.Build()
			c.Check(err)
			pack, err := loader.FromBytes(data)
			c.Check(err)
			defer pack.Close()
			return pack.Len()
		}
	}
	c.Operations(count, "name")
	c.Ours("hosts file", build(hosts))
	c.Ours("plain list", build(plain))
	c.Target("hosts file", "plain list", 1/1.5)
	c.Notef("each pass reads, builds and loads a million generated names, as trie-pack does")
}

// buildTenMillion builds once, in its set-up, and then looks a sample of the keys up.
func buildTenMillion(c *harness.Case) {
	const count = 10_000_000
	words := c.Lines(c.Path("keys-all.txt"))
	eachKey := func(visit func(id int, key []byte)) {
		var key []byte
		for id := range count {
			key = fmt.Appendf(key[:0], "%s-%d", words[id%len(words)], id/len(words))
			visit(id, key)
		}
	}
	start := time.Now()
	b := builder.New(builder.Options{})
	eachKey(func(_ int, key []byte) { c.Check(b.Add(string(key))) })
	data, err := b.Build()
	c.Check(err)
	c.Limit("one build", time.Since(start).Seconds(), 60, "s")
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	c.Limit("most memory that this process has held", float64(memory.Sys)/(1<<30), 4, "GiB")

	pack := openPack(c, data, bestKernel())
	var sample [][]byte
	var want []int
	eachKey(func(id int, key []byte) {
		if id%41 == 0 {
			sample, want = append(sample, bytes.Clone(key)), append(want, id)
		}
	})
	ids := make([]int, len(sample))
	c.Operations(len(sample), "lookup")
	c.Ours("batch", func() int {
		if pack.LookupBatch(ids, sample); !slices.Equal(ids, want) {
			c.Check(errors.New("a key has the wrong id"))
		}
		return len(ids)
	})
}
