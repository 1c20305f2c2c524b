package suites

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blevesearch/vellum"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
)

// lookupBatchSize is how many texts a call of LookupBatch gets.
const lookupBatchSize = 1024

// A lookupSet is the paths of some keys and of queries for them, half misses.
type lookupSet struct{ keys, queries string }

func standardLookupSet(c *harness.Case, name string) lookupSet {
	return lookupSet{c.Path("keys-" + name + ".txt"), c.Path("queries-" + name + ".txt")}
}

func init() {
	register("lookup", func(s *harness.Suite) {
		for _, name := range []string{"go", "500", "1000"} {
			s.Case("keys-"+name, func(c *harness.Case) {
				ours, gperf := lookupKeywords(c, standardLookupSet(c, name))
				c.Target("single", "gperf", 1.3)
				c.Target("single", "go-map", 3)
				c.Target("batch", "gperf", 2)
				if name == "1000" {
					c.Limit("hash tables and keys", float64(ours), float64(gperf)/2, "bytes")
				}
			})
		}
		s.Case("keys-all", func(c *harness.Case) {
			lookupInGo(c, standardLookupSet(c, "all"))
			c.Target("single", "go-map", 1.5)
			c.Target("batch", "go-map", 4)
		})
		s.Case("postgres", func(c *harness.Case) { lookupKeywords(c, postgresLookupSet(c)) })
		s.Case("css", func(c *harness.Case) { lookupKeywords(c, cssLookupSet(c)) })
	})
}

// lookupKeywords enters every peer, and returns our size and gperf's.
func lookupKeywords(c *harness.Case, set lookupSet) (ourSize, gperfSize int) {
	ourSize = lookupTablesSize(lookupInGo(c, set))
	gperf, tuning, err := native.FastestGperf(set.keys, set.queries)
	c.Check(err)
	c.Notef("gperf is fastest with the options %s", tuning)
	c.Native("gperf", gperf)
	keys, queries := c.Lines(set.keys), c.Lines(set.queries)
	goSwitch, err := native.GoSwitch(keys, set.queries)
	c.Check(err)
	c.Native("go-switch", goSwitch)

	const capitals = "it finds capitalised queries too"
	folding := openPack(c, buildList(c, builder.Options{Case: format.Unicode}, keys), bestKernel())
	c.Ours("single, folding", func() int { return lookupEach(folding, queries) }).Differs(capitals)
	c.Ours("batch, folding", func() int { return lookupInBatches(folding, queries, nil) }).Differs(capitals)
	c.Notef("%d keys: hash tables and keys take %d bytes, gperf's code and data %d", len(keys), ourSize, gperf.Size)
	return ourSize, gperf.Size
}

// lookupInGo enters triepack and the peers that need no code generated. It
// returns the pack. Each entrant adds up the ids that it finds, counted from one,
// so that no compiler can leave out the work of fetching them.
func lookupInGo(c *harness.Case, set lookupSet) []byte {
	keys, queries := c.Lines(set.keys), c.Lines(set.queries)
	c.Operations(len(queries), "lookup")
	data := buildList(c, builder.Options{}, keys)
	pack, portable := openPack(c, data, bestKernel()), openPack(c, data, cpu.Portable)
	c.Ours("single", func() int { return lookupEach(pack, queries) }).
		Digest(lookupDigest(queries, pack.Lookup))
	c.Ours("batch", func() int { return lookupInBatches(pack, queries, nil) }).
		Digest(func(d *harness.Digest) { lookupInBatches(pack, queries, d) })
	if slices.Contains(cpu.Available(), cpu.AVX2) {
		avx2 := openPack(c, data, cpu.AVX2)
		c.Ours("batch, avx2", func() int { return lookupInBatches(avx2, queries, nil) })
	}
	c.Ours("batch, portable", func() int { return lookupInBatches(portable, queries, nil) })

	ids := make(map[string]int, len(keys))
	for id, key := range keys {
		ids[string(key)] = id
	}
	c.Peer("go-map", func() int { return lookupInMap(ids, queries) }).
		Digest(lookupDigest(queries, func(query []byte) (int, bool) { id, ok := ids[string(query)]; return id, ok }))
	fst := lookupTransducer(c, ids)
	few := queries[:len(queries)/10]
	if found, want := lookupInTransducer(c, fst, few), lookupInMap(ids, few); found != want {
		c.Check(fmt.Errorf("vellum found %d, but the map found %d", found, want))
	}
	c.Peer("vellum", func() int { return lookupInTransducer(c, fst, few) }).
		Work(len(few)).Differs("it runs a tenth of the queries, on which it agrees with the map")
	return data
}

func lookupDigest(queries [][]byte, lookup func([]byte) (int, bool)) func(*harness.Digest) {
	return func(d *harness.Digest) {
		for i, query := range queries {
			if id, ok := lookup(query); ok {
				d.Add(i, id)
			}
		}
	}
}

//go:noinline
func lookupEach(pack *loader.Pack, queries [][]byte) (sum int) {
	for _, query := range queries {
		if id, ok := pack.Lookup(query); ok {
			sum += id + 1
		}
	}
	return sum
}

//go:noinline
func lookupInBatches(pack *loader.Pack, queries [][]byte, digest *harness.Digest) (sum int) {
	var ids [lookupBatchSize]int
	for start := 0; start < len(queries); start += lookupBatchSize {
		batch := queries[start:min(start+lookupBatchSize, len(queries))]
		pack.LookupBatch(ids[:], batch)
		for _, id := range ids[:len(batch)] {
			sum += id + 1
		}
		for i := 0; digest != nil && i < len(batch); i++ {
			if ids[i] >= 0 {
				digest.Add(start+i, ids[i])
			}
		}
	}
	return sum
}

//go:noinline
func lookupInMap(ids map[string]int, queries [][]byte) (sum int) {
	for _, query := range queries {
		if id, ok := ids[string(query)]; ok {
			sum += id + 1
		}
	}
	return sum
}

func lookupTransducer(c *harness.Case, ids map[string]int) *vellum.Reader {
	var file bytes.Buffer
	b, err := vellum.New(&file, nil)
	c.Check(err)
	for _, key := range slices.Sorted(maps.Keys(ids)) {
		c.Check(b.Insert([]byte(key), uint64(ids[key])))
	}
	c.Check(b.Close())
	fst, err := vellum.Load(file.Bytes())
	c.Check(err)
	reader, err := fst.Reader()
	c.Check(err)
	return reader
}

func lookupInTransducer(c *harness.Case, fst *vellum.Reader, queries [][]byte) (sum int) {
	for _, query := range queries {
		id, ok, err := fst.Get(query)
		c.Check(err)
		if ok {
			sum += int(id) + 1
		}
	}
	return sum
}

// lookupTablesSize returns the bytes of a pack's hash and keys.
func lookupTablesSize(data []byte) (size int) {
	_, fields := section.Salvage(data)
	for _, field := range fields {
		if section, _, _ := strings.Cut(field.Section, "."); section == "hash" || section == "keys" {
			size += field.Size
		}
	}
	return size
}
