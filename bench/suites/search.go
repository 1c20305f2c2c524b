package suites

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// The suite search holds Find to peers that find the very same leftmost-longest
// matches: Rust's aho-corasick, by default and as a DFA, and triepack as released.
func init() {
	register("search", func(s *harness.Suite) {
		for _, row := range searchRows() {
			s.Case(row.name, row.enter)
		}
		s.Case("first-listed-rare-words", func(c *harness.Case) {
			searchFirstListed(c, searchRareWords(c, 1000), "1,000 rare words")
		})
		s.Case("first-listed-frequent-words", func(c *harness.Case) {
			searchFirstListed(c, findFrequentWords(c), "The 1,000 most frequent words, commonest first, so that short keys win and matches are more,")
		})
		s.Case("first-listed-longest-first", func(c *harness.Case) {
			searchFirstListed(c, searchLongestFirst(c), "The 1,000 most frequent words, longest first, so that both rules give the same matches,")
		})
		s.Case("cost", searchCost)
		for i, list := range packtest.HostileLists() {
			s.Case("floor-"+list.Name, func(c *harness.Case) { searchFloor(c, list, i < 3) })
		}
	})
}

// searchRow is keys and a text, with the speeds that Find must reach on them.
type searchRow struct {
	name, method string
	work         func(*harness.Case) findWork
	// These are multiples of the speed of either of Rust's searchers, and of the release's.
	overRust, overRelease float64
}

func (row searchRow) enter(c *harness.Case) {
	w := row.work(c)
	text, data := c.Read(w.textPath), buildList(c, builder.Options{}, c.Lines(w.keysPath))
	c.Bytes(len(text))
	c.Notef("%s", row.method)
	for _, kernel := range cpu.Available() {
		pack := openPack(c, data, kernel)
		c.Ours(kernel.String(), func() int { return w.countOurs(pack, text, 0) }).Digest(w.digestOurs(pack, text, 0))
	}
	w.enterSearchers(c)
	for _, ours := range vectorKernels() {
		c.Target(ours.String(), "rust default", row.overRust)
		c.Target(ours.String(), "rust dfa", row.overRust)
		c.Target(ours.String(), releaseOn(ours), row.overRelease)
	}
}

func releaseOn(kernel cpu.Kernel) string { return native.Release + " " + kernel.String() }

// enterSearchers enters the peers that find leftmost-longest matches.
func (w findWork) enterSearchers(c *harness.Case) []*harness.Entrant {
	peers := []*harness.Entrant{
		c.Native("rust default", w.startSearcher(c, native.Rust(), "default")),
		c.Native("rust dfa", w.startSearcher(c, native.Rust(), "dfa")),
	}
	for _, kernel := range vectorKernels() {
		peers = append(peers, c.Native(releaseOn(kernel), w.startSearcher(c, native.Released(), kernel.String())))
	}
	return peers
}

func (w findWork) startSearcher(c *harness.Case, peer native.Searcher, args ...string) *native.Process {
	program := c.Derive(peer.Name, func() []byte {
		program, err := peer.Build()
		c.Check(err)
		return program
	})
	process, err := native.StartSearcher(program, w.keysPath, w.textPath, w.piece, args...)
	c.Check(err)
	return process
}

// digestOurs adds each match's key and end, as the native peers do.
func (w findWork) digestOurs(pack *loader.Pack, text []byte, options scan.FindOption) func(*harness.Digest) {
	return func(d *harness.Digest) {
		base := 0
		for piece := range w.pieces(text) {
			for m := range pack.Find(piece, options) {
				d.Add(m.Key, base+m.End)
			}
			base += len(piece)
		}
	}
}

// vectorKernels returns the best kernel here, after AVX2 if that is another: many
// servers have nothing better.
func vectorKernels() []cpu.Kernel {
	if bestKernel() == cpu.AVX512 {
		return []cpu.Kernel{cpu.AVX2, cpu.AVX512}
	}
	return []cpu.Kernel{bestKernel()}
}

func searchLongestFirst(c *harness.Case) findWork {
	w := findFrequentWords(c)
	return findWork{textPath: w.textPath, keysPath: c.Derive("search-longest-first.txt", func() []byte {
		words := strings.Fields(string(c.Read(w.keysPath)))
		slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })
		return findJoinLines(words)
	})}
}

func searchFirstListed(c *harness.Case, w findWork, keys string) {
	text, data := c.Read(w.textPath), buildList(c, builder.Options{}, c.Lines(w.keysPath))
	c.Bytes(len(text))
	c.Notef("%s in 8 MiB of English.", keys)
	for _, kernel := range vectorKernels() {
		pack, longest, first := openPack(c, data, kernel), kernel.String()+" longest", kernel.String()+" first-listed"
		c.Ours(longest, func() int { return w.countOurs(pack, text, 0) })
		c.Ours(first, func() int { return w.countOurs(pack, text, scan.FirstListed) }).Differs("takes the lowest id")
		c.Target(first, longest, 0.8)
	}
}

// releasedWordsBytes is the size of the pack that the release builds from keys-all.txt.
const releasedWordsBytes = 22_540_224

// searchCost holds the pack of all words, with its automaton, to its limits.
func searchCost(c *harness.Case) {
	list := c.Path("keys-all.txt")
	keys, start := c.Lines(list), time.Now()
	data := buildList(c, builder.Options{}, keys)
	c.Limit("one build", time.Since(start).Seconds(), 3, "s")
	bare := buildList(c, builder.Options{LookupOnly: true}, keys)
	c.Limit("pack size", float64(len(data))/float64(len(keys)), 90, "bytes a key")
	c.Limit("with --lookup-only", float64(len(bare))/releasedWordsBytes, 1, "times the release's size")
	c.Operations(1, "open")
	path, barePath := openSave(c, data), openSave(c, bare)
	c.Ours("mapped", func() int { return openAndClose(c, path) })
	c.Ours("lookup-only", func() int { return openAndClose(c, barePath) })
	c.Target("mapped", "go-map", 10)
	c.Peer("go-map", func() int { return len(openGoMap(c, list)) })
	c.Notef("Debian's 663,473 English words.")
}

func searchRareWords(c *harness.Case, size int) findWork {
	return findWork{keysPath: c.Path(fmt.Sprintf("find-%d.txt", size)), textPath: findShortProse(c)}
}
