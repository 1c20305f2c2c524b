package conformance

import (
	"bufio"
	"cmp"
	"encoding/hex"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

// peer is a lexer in another process. For each line of its input, which is a text in hexadecimal,
// it prints a line: "refused", or the kind, start and end of each token, parted by spaces.
type peer struct {
	*comparison
	in  io.Writer
	out *bufio.Reader
}

func (c *comparison) startPeer(program string, args ...string) *peer {
	cmd := exec.Command(program, args...)
	cmd.Stderr = os.Stderr
	in, err := cmd.StdinPipe()
	c.must(err)
	out, err := cmd.StdoutPipe()
	c.must(err)
	c.must(cmd.Start())
	c.Cleanup(func() { c.must(cmp.Or(in.Close(), cmd.Wait())) })
	return &peer{c, in, bufio.NewReader(out)}
}

func (c *comparison) startNodePeer(script string) *peer {
	return c.startPeer("node", filepath.Join("peers", script), c.npm(""))
}

// npm returns a path among the npm packages that conformance/run has fetched.
func (c *comparison) npm(path string) string {
	cache, err := os.UserCacheDir()
	c.must(err)
	return filepath.Join(cache, "triepack", "npm", path)
}

// tokens returns the peer's tokens, and whether it accepts the text.
func (p *peer) tokens(text string) (tokens []lextest.Token, ok bool) {
	if !utf8.ValidString(text) {
		p.refused++
		return nil, false
	}
	_, err := io.WriteString(p.in, hex.EncodeToString([]byte(text))+"\n")
	p.must(err)
	line, err := p.out.ReadString('\n')
	p.must(err)
	if line == "refused\n" {
		p.refused++
		return nil, false
	}
	for fields := range slices.Chunk(strings.Fields(line), 3) {
		tokens = append(tokens, span(fields[0], p.atoi(fields[1]), p.atoi(fields[2])))
	}
	return tokens, true
}
