package suites

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
)

// enterAgainstGrep has each kernel agree with grep on every span. grep's time
// includes reading its keys and printing, so it is no target.
func (w findWork) enterAgainstGrep(c *harness.Case) {
	text := c.Read(w.textPath)
	c.Bytes(len(text))
	data := buildList(c, builder.Options{}, c.Lines(w.keysPath))
	for _, kernel := range cpu.Available() {
		pack := openPack(c, data, kernel)
		c.Ours(kernel.String(), func() int { return w.countOurs(pack, text, 0) }).Digest(func(d *harness.Digest) {
			for m := range pack.Find(text) {
				d.Add(m.Start, m.End)
			}
		})
	}
	grep := func() []byte {
		command := exec.Command("grep", "-aFob", "-f", w.keysPath, w.textPath)
		command.Env = append(os.Environ(), "LC_ALL=C")
		out, err := command.Output()
		c.Check(err)
		return out
	}
	c.Peer("grep -aFob", func() int { return bytes.Count(grep(), []byte{'\n'}) }).Digest(func(d *harness.Digest) {
		for line := range bytes.Lines(grep()) {
			offset, match, _ := bytes.Cut(line[:len(line)-1], []byte{':'})
			start, err := strconv.Atoi(string(offset))
			c.Check(err)
			d.Add(start, start+len(match))
		}
	})
}

// The pipe carries copies of one piece of whole lines, whose last has a match.
const (
	findPipeBytes = 5 << 30
	findPipeLine  = "a line with nothing to report..\n"
	findPipeLines = 1 << 15
)

func findInPipe(c *harness.Case) {
	data := buildList(c, builder.Options{}, c.Lines(c.Path("find-10.txt")))
	pack := openPack(c, data, bestKernel())
	key := pack.Key(0)
	last := fmt.Sprintf("%-*s\n", len(findPipeLine)-1, "  "+key)
	piece := []byte(strings.Repeat(findPipeLine, findPipeLines-1) + last)
	pieces := int(findPipeBytes / int64(len(piece)))

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	findThroughPipe(c, pack, piece, pieces)
	runtime.ReadMemStats(&after)
	c.Limit("allocated while 5 GiB passed", float64(after.TotalAlloc-before.TotalAlloc)/1024, 512, "KiB")

	const timedPieces = 256
	c.Bytes(timedPieces * len(piece))
	c.Ours(bestKernel().String(), func() int { return findThroughPipe(c, pack, piece, timedPieces) })
}

// findThroughPipe checks the place of every match.
func findThroughPipe(c *harness.Case, pack *loader.Pack, piece []byte, pieces int) (found int) {
	r, w, err := os.Pipe()
	c.Check(err)
	defer r.Close()
	go func() {
		defer w.Close()
		for range pieces {
			if _, err := w.Write(piece); err != nil {
				return // The reader misses the matches, and says so.
			}
		}
	}()
	for m, err := range pack.FindReader(r) {
		c.Check(err)
		found++
		start := int64(found)*int64(len(piece)) - int64(len(findPipeLine)) + 2
		if m.Start != start || m.End != start+int64(len(m.Text)) || m.Line != int64(found)*findPipeLines || m.Column != 3 {
			c.Check(fmt.Errorf("match %d should start at %d, but is %+v", found, start, m))
		}
	}
	if found != pieces {
		c.Check(fmt.Errorf("found %d matches in %d pieces", found, pieces))
	}
	return found
}
