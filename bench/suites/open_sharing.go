package suites

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/loader"
)

// openHoldVariable turns this program into one that holds the pack it names
// open, until its standard input ends.
const openHoldVariable = "TRIEPACK_BENCH_HOLD"

func init() {
	path := os.Getenv(openHoldVariable)
	if path == "" {
		return
	}
	pack, err := loader.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(pack.Len())
	if _, err := io.Copy(io.Discard, os.Stdin); err != nil {
		log.Fatal(err)
	}
	pack.Close()
	os.Exit(0)
}

// openSharing opens a pack in two new processes. Linux charges each its share
// of every page that it maps, so if they share, the charges add up to one copy.
func openSharing(c *harness.Case, path string) {
	if runtime.GOOS != "linux" {
		c.Notef("page sharing is measured on Linux only")
		return
	}
	info, err := os.Stat(path)
	c.Check(err)
	var total float64
	for i, pid := range []int{openHolder(c, path), openHolder(c, path)} {
		_, entry, _ := strings.Cut(string(c.Read(fmt.Sprintf("/proc/%d/smaps", pid))), path)
		resident, charged := openKiB(c, entry, "Rss:"), openKiB(c, entry, "Pss:")
		c.Notef("process %d of 2 has %.0f KiB of the pack resident, and is charged %.0f KiB", i+1, resident, charged)
		total += charged
	}
	c.Limit("memory of two processes", total*(1<<10)/float64(info.Size()), 1.01, "copies of the pack")
}

// openHolder returns the id of a process that has the pack open until the case ends.
func openHolder(c *harness.Case, path string) int {
	self, err := os.Executable()
	c.Check(err)
	holder := exec.Command(self)
	holder.Env, holder.Stderr = append(os.Environ(), openHoldVariable+"="+path), os.Stderr
	input, err := holder.StdinPipe()
	c.Check(err)
	output, err := holder.StdoutPipe()
	c.Check(err)
	c.Check(holder.Start())
	c.Cleanup(func() error { return errors.Join(input.Close(), holder.Wait()) })
	_, err = fmt.Fscan(output, new(int))
	c.Check(err)
	return holder.Process.Pid
}

func openKiB(c *harness.Case, entry, label string) (size float64) {
	_, rest, _ := strings.Cut(entry, "\n"+label)
	_, err := fmt.Sscan(rest, &size)
	c.Check(err)
	return size
}
