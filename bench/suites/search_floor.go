package suites

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

const (
	searchFloorBytes = 512 << 10
	// The peers get less text, since some take seconds for a megabyte.
	searchFloorPeerBytes = 32 << 10
	// searchFloorPeer is the speed of which no text may leave less than a fifth.
	searchFloorPeer = "rust dfa, rare words"
	// searchPacket is the size of a stream's small reads.
	searchPacket = 1460
)

// searchFloor times every form of search on a hostile text.
func searchFloor(c *harness.Case, list packtest.HostileList, withPeers bool) {
	keyFile := findJoinLines(list.Keys)
	text := bytes.Repeat([]byte(list.Text), searchFloorBytes/len(list.Text))
	data := buildList(c, builder.Options{Case: list.Case}, bytes.Split(bytes.TrimSuffix(keyFile, []byte("\n")), []byte("\n")))
	c.Bytes(len(text))
	c.Notef("%d keys such as %.24q, in repeats of %.24q. The floor is a fifth of the speed of Rust's DFA with 1,000 rare words in English.",
		len(list.Keys), list.Keys[len(list.Keys)/2], list.Text)
	enter := func(name string, pass func() int) *harness.Entrant {
		c.Target(name, searchFloorPeer, 0.2)
		return c.Ours(name, pass)
	}
	for _, kernel := range cpu.Available() {
		pack := openPack(c, data, kernel)
		enter(kernel.String(), func() int { return findWork{}.countOurs(pack, text, 0) })
	}
	pack := openPack(c, data, bestKernel())
	withOptions := func(name string, options scan.FindOption) {
		enter(name, func() int { return findWork{}.countOurs(pack, text, options) }).Differs("another rule")
	}
	withOptions("whole words", scan.WholeWords)
	withOptions("first-listed", scan.FirstListed)
	if !list.Nested { // Otherwise the time is that of hundreds of matches for each byte.
		withOptions("overlapping", scan.Overlapping)
	}
	var replaced []byte
	enter("replace", func() int {
		replaced = pack.Replace(replaced[:0], text, scan.WithText("*"))
		return bytes.Count(replaced, []byte("*"))
	})
	inReadsOf := func(size int) func() int {
		return func() (found int) {
			for _, err := range pack.FindReader(&packetReader{text, size}) {
				c.Check(err)
				found++
			}
			return found
		}
	}
	enter("stream", inReadsOf(len(text)))
	enter("stream of packets", inReadsOf(searchPacket))

	calm := searchRareWords(c, 1000)
	c.Native(searchFloorPeer, calm.startSearcher(c, native.Rust(), "dfa")).Work(len(c.Read(calm.textPath))).Differs("other keys and text")
	if withPeers {
		derive := func(contents []byte) string {
			return c.Derive(fmt.Sprintf("search-floor-%08x.txt", crc32.ChecksumIEEE(contents)), func() []byte { return contents })
		}
		for _, peer := range (findWork{keysPath: derive(keyFile), textPath: derive(text[:searchFloorPeerBytes])}).enterSearchers(c) {
			peer.Work(searchFloorPeerBytes).Differs("the first 32 KiB")
		}
	}
}

// packetReader gives at most size bytes of its text at a time.
type packetReader struct {
	text []byte
	size int
}

func (r *packetReader) Read(p []byte) (int, error) {
	if len(r.text) == 0 {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), r.size)], r.text)
	r.text = r.text[n:]
	return n, nil
}
