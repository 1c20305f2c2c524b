package suites

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
)

func init() {
	register("grep", func(s *harness.Suite) {
		s.Case("tree-10-keys", func(c *harness.Case) { grepTree(c, "find-10.txt", 0.9) })
		s.Case("tree-1000-keys", func(c *harness.Case) { grepTree(c, "find-1000.txt", 1.5) })
		s.Case("file-10-keys", func(c *harness.Case) { grepFile(c, "find-10.txt", 1.5, false) })
		s.Case("file-100000-keys", func(c *harness.Case) { grepFile(c, "find-100000.txt", 3, true) })
	})
}

func grepTree(c *harness.Case, keys string, target float64) {
	root := filepath.Join(strings.TrimSpace(string(lookupFetch(c, ".", "go", "env", "GOROOT"))), "src")
	c.Operations(1, "run")
	c.Notef("The text is Go's own source tree. None of the programs unpacks its compressed files here; ripgrep's output is not sorted.")
	grepCompare(c, c.Path(keys), root, target, false)
	grepEnter(c, c.Peer, "GNU grep", "grep", "-rIF", "--exclude=.*", "--exclude-dir=.*", "-f", c.Path(keys), root).Once()
}

// grepFile takes the peers so long with a large list that they are timed once.
func grepFile(c *harness.Case, keys string, target float64, large bool) {
	const copies = 16
	prose := c.Path("prose.txt")
	text := c.Derive("prose-512MiB.txt", func() []byte { return bytes.Repeat(c.Read(prose), copies) })
	c.Operations(1, "run")
	c.Notef("The text is one file of 512 MiB: %d copies of prose.txt.", copies)
	grepCompare(c, c.Path(keys), text, target, large)
	grepEnter(c, c.Peer, "GNU grep", "grep", "-F", "-f", c.Path(keys), text).Once()
}

func grepCompare(c *harness.Case, list, text string, target float64, large bool) {
	c.AllCores()
	c.Notef("Each pass is a whole process on %d cores, with a warm page cache and its output drained from a pipe. "+
		"\"Found\" is the bytes printed. With -f, the pack's build counts.", runtime.NumCPU())
	inspect := grepCommand(c)
	grepEnter(c, c.Ours, "grep -f LIST", inspect, "grep", "-f", list, text)
	ripgrep := grepEnter(c, c.Peer, "ripgrep", "rg", "--no-config", "-F", "-f", list, text)
	c.Target("grep -f LIST", "ripgrep", target)
	if large {
		ripgrep.Once()
		return
	}
	pack := filepath.Join(c.TempDir(), "keys.trie")
	c.Check(os.WriteFile(pack, buildList(c, builder.Options{}, c.Lines(list)), 0o600))
	grepEnter(c, c.Ours, "grep PACK", inspect, "grep", pack, text)
	grepEnter(c, c.Ours, "find PACK", inspect, "find", "--no-decompress", pack, text).
		Differs("it prints matches and not lines, and in a tree reads hidden and binary files too")
}

// grepCommand builds trie-inspect as a release is built, beside the inputs.
func grepCommand(c *harness.Case) string {
	module := lookupFetch(c, ".", "go", "list", "-m", "-f", "{{.Dir}}", "github.com/triepack/triepack")
	path := filepath.Join(filepath.Dir(c.Path("prose.txt")), "trie-inspect")
	build := exec.Command("go", "build", "-buildvcs=false", "-o", path, "./cmd/trie-inspect")
	build.Dir, build.Env = strings.TrimSpace(string(module)), append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		c.Check(fmt.Errorf("building trie-inspect: %w\n%s", err, out))
	}
	return path
}

// grepEnter enters a command. Its digest is of the lines that it printed, in any order.
func grepEnter(c *harness.Case, enter func(string, func() int) *harness.Entrant, name string, command ...string) *harness.Entrant {
	buffer := make([]byte, 1<<20)
	return enter(name, func() int {
		printed := 0
		grepRun(c, command, func(out io.Reader) {
			for {
				n, err := out.Read(buffer)
				if printed += n; err != nil {
					return
				}
			}
		})
		return printed
	}).Digest(func(d *harness.Digest) {
		grepRun(c, command, func(out io.Reader) {
			printed, err := io.ReadAll(out)
			c.Check(err)
			for line := range bytes.Lines(printed) {
				d.Add(int(crc32.ChecksumIEEE(line)), len(line))
			}
		})
	})
}

func grepRun(c *harness.Case, command []string, drain func(io.Reader)) {
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "LC_ALL=C"), &stderr // GNU grep is fastest so.
	out, err := cmd.StdoutPipe()
	c.Check(err)
	c.Check(cmd.Start())
	drain(out)
	if err := cmd.Wait(); err != nil {
		c.Check(fmt.Errorf("%s: %w\n%s", command[0], err, &stderr))
	}
}
