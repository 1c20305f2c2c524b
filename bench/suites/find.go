package suites

import (
	"bytes"
	"fmt"
	"iter"
	"slices"

	"github.com/coregx/ahocorasick"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

var findSizes = []int{10, 100, 1000, 10000, 100000}

func init() {
	register("find", func(s *harness.Suite) {
		for _, size := range findSizes {
			s.Case(fmt.Sprintf("%d-keys", size), func(c *harness.Case) {
				findInProse(c, size).enter(c)
				goal := 1.3
				if size == 10 {
					goal = 2.5
				}
				c.Target(bestKernel().String(), "hyperscan", goal)
				c.Target("avx2", "hyperscan", 1)
			})
		}
		for _, list := range findLists {
			s.Case(list.name, func(c *harness.Case) { list.work(c).enter(c) })
		}
		for _, size := range findSizes {
			s.Case(fmt.Sprintf("grep-%d-keys", size), func(c *harness.Case) { findInProse(c, size).enterAgainstGrep(c) })
		}
		for _, list := range findLists {
			if list.likeGrep {
				s.Case("grep-"+list.name, func(c *harness.Case) { list.work(c).enterAgainstGrep(c) })
			}
		}
		s.Case("5-gib-pipe", findInPipe)
	})
}

// findWork is a list of keys to be found in a text.
type findWork struct {
	keysPath, textPath string
	mode               format.Case
	options            scan.FindOption
	// piece cuts the text into separate texts of this length, unless it is 0.
	piece int
}

func findInProse(c *harness.Case, size int) findWork {
	return findWork{keysPath: c.Path(fmt.Sprintf("find-%d.txt", size)), textPath: c.Path("prose.txt")}
}

// enter times Find on each kernel. These peers don't find the leftmost-longest
// matches, so it is the overlapping search that must agree with them, like for like.
func (w findWork) enter(c *harness.Case) {
	keys, text := c.Lines(w.keysPath), c.Read(w.textPath)
	c.Bytes(len(text))
	data := buildList(c, builder.Options{Case: w.mode}, keys)
	for _, kernel := range cpu.Available() {
		pack := openPack(c, data, kernel)
		c.Ours(kernel.String(), func() int { return w.countOurs(pack, text, w.options) }).Differs("leftmost-longest")
	}
	all := w.options | scan.Overlapping
	for _, kernel := range vectorKernels() {
		pack := openPack(c, data, kernel)
		c.Ours(kernel.String()+" overlapping", func() int { return w.countOurs(pack, text, all) }).Digest(w.digestOurs(pack, text, all))
	}
	w.enterCoregx(c, keys, text)
	if w.mode != format.Unicode && w.options == 0 {
		peer, err := native.Hyperscan(w.keysPath, w.textPath, native.HyperscanOptions{Caseless: w.mode == format.ASCII, Piece: w.piece})
		c.Check(err)
		c.Native("hyperscan", peer)
		for _, kernel := range vectorKernels() {
			c.Target(kernel.String()+" overlapping", "hyperscan", 1)
		}
	}
}

func (w findWork) pieces(text []byte) iter.Seq[[]byte] {
	if w.piece == 0 {
		return slices.Chunk(text, len(text))
	}
	return slices.Chunk(text, w.piece)
}

func (w findWork) countOurs(pack *loader.Pack, text []byte, options scan.FindOption) (found int) {
	for piece := range w.pieces(text) {
		for range pack.Find(piece, options) {
			found++
		}
	}
	return found
}

// enterCoregx enters both of that peer's searches. It has no case folding, so it
// is given lower-case text, and not charged for making it.
func (w findWork) enterCoregx(c *harness.Case, keys [][]byte, text []byte) {
	if w.mode != format.Exact {
		text = bytes.ToLower(text)
	}
	automaton, err := ahocorasick.NewBuilder().AddPatterns(keys).Build()
	c.Check(err)
	enter := func(name string, search func([]byte) []ahocorasick.Match) *harness.Entrant {
		c.Target("portable", name, 1)
		c.Target(bestKernel().String(), name, 1)
		return c.Peer(name, func() (found int) {
			for piece := range w.pieces(text) {
				found += w.countPeer(piece, search(piece))
			}
			return found
		})
	}
	enter("coregx overlapping", automaton.FindAllOverlapping)
	if w.options == 0 {
		enter("coregx", func(piece []byte) []ahocorasick.Match { return automaton.FindAll(piece, -1) }).Differs("takes the match that ends first")
	}
}

// countPeer applies the whole-word test that the peer lacks, for ASCII text.
func (w findWork) countPeer(text []byte, matches []ahocorasick.Match) (found int) {
	if w.options&scan.WholeWords == 0 {
		return len(matches)
	}
	inWord := func(i int) bool {
		return i >= 0 && i < len(text) && (text[i]|0x20-'a' < 26 || text[i]-'0' < 10 || text[i] == '_')
	}
	for _, m := range matches {
		if !inWord(m.Start-1) && !inWord(m.End) {
			found++
		}
	}
	return found
}
