package suites

import (
	"bytes"
	"fmt"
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
	gperf, err := native.Gperf(set.keys, set.queries)
	c.Check(err)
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
// returns the pack.
func lookupInGo(c *harness.Case, set lookupSet) []byte {
	keys, queries := c.Lines(set.keys), c.Lines(set.queries)
	c.Operations(len(queries), "lookup")
	data := buildList(c, builder.Options{}, keys)
	pack, portable := openPack(c, data, bestKernel()), openPack(c, data, cpu.Portable)
	c.Ours("single", func() int { return lookupEach(pack, queries) }).
		Digest(lookupDigest(queries, func(query []byte) bool { _, ok := pack.Lookup(query); return ok }))
	c.Ours("single, with id", func() int { return lookupEachID(pack, queries) })
	c.Ours("batch", func() int { return lookupInBatches(pack, queries, nil) }).
		Digest(func(d *harness.Digest) { lookupInBatches(pack, queries, d) })
	c.Ours("batch, portable", func() int { return lookupInBatches(portable, queries, nil) })

	ids := make(map[string]int, len(keys))
	for id, key := range keys {
		ids[string(key)] = id
	}
	c.Peer("go-map", func() int { return lookupInMap(ids, queries) }).
		Digest(lookupDigest(queries, func(query []byte) bool { _, ok := ids[string(query)]; return ok }))
	fst := lookupTransducer(c, keys)
	few := queries[:len(queries)/10]
	if found, want := lookupInTransducer(c, fst, few), lookupInMap(ids, few); found != want {
		c.Check(fmt.Errorf("vellum found %d, but the map found %d", found, want))
	}
	c.Peer("vellum", func() int { return lookupInTransducer(c, fst, few) }).
		Work(len(few)).Differs("it runs a tenth of the queries, on which it agrees with the map")
	return data
}

func lookupDigest(queries [][]byte, found func([]byte) bool) func(*harness.Digest) {
	return func(d *harness.Digest) {
		for i, query := range queries {
			if found(query) {
				d.Add(i, 0)
			}
		}
	}
}

//go:noinline
func lookupEach(pack *loader.Pack, queries [][]byte) (hits int) {
	for _, query := range queries {
		if _, ok := pack.Lookup(query); ok {
			hits++
		}
	}
	return hits
}

// lookupEachID uses the id, which the compiler leaves out of lookupEach as it
// leaves the value out of lookupInMap.
//
//go:noinline
func lookupEachID(pack *loader.Pack, queries [][]byte) int {
	misses := 0
	for _, query := range queries {
		id, _ := pack.Lookup(query)
		misses -= id >> 63
	}
	return len(queries) - misses
}

//go:noinline
func lookupInBatches(pack *loader.Pack, queries [][]byte, digest *harness.Digest) (hits int) {
	var ids [lookupBatchSize]int
	for start := 0; start < len(queries); start += lookupBatchSize {
		batch := queries[start:min(start+lookupBatchSize, len(queries))]
		hits += pack.LookupBatch(ids[:], batch)
		for i := 0; digest != nil && i < len(batch); i++ {
			if ids[i] >= 0 {
				digest.Add(start+i, 0)
			}
		}
	}
	return hits
}

//go:noinline
func lookupInMap(ids map[string]int, queries [][]byte) (hits int) {
	for _, query := range queries {
		if _, ok := ids[string(query)]; ok {
			hits++
		}
	}
	return hits
}

func lookupTransducer(c *harness.Case, keys [][]byte) *vellum.Reader {
	var file bytes.Buffer
	b, err := vellum.New(&file, nil)
	c.Check(err)
	for rank, key := range slices.SortedFunc(slices.Values(keys), bytes.Compare) {
		c.Check(b.Insert(key, uint64(rank)))
	}
	c.Check(b.Close())
	fst, err := vellum.Load(file.Bytes())
	c.Check(err)
	reader, err := fst.Reader()
	c.Check(err)
	return reader
}

func lookupInTransducer(c *harness.Case, fst *vellum.Reader, queries [][]byte) (hits int) {
	for _, query := range queries {
		_, ok, err := fst.Get(query)
		c.Check(err)
		if ok {
			hits++
		}
	}
	return hits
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
