package conformance

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// clangToken is one entry of a token dump.
type clangToken struct {
	name       string
	start, end int
}

// clangDump runs clang's front end on text, with -dump-raw-tokens or -dump-tokens.
// Each token ends where the next starts, which is exact for raw tokens: they include white space.
func (c *comparison) clangDump(action, text string) []clangToken {
	// Clang writes its dump a few bytes at a time, which a file takes faster than a pipe.
	dump, err := os.Create(filepath.Join(c.TempDir(), "dump"))
	c.must(err)
	defer os.Remove(dump.Name())
	defer dump.Close()
	clang := exec.Command("clang", "-cc1", "-std=c++20", "-x", "c++", "-undef", action, "-")
	clang.Stdin, clang.Stderr = strings.NewReader(text), dump
	c.must(clang.Run())

	lineStarts := []int{0, 0}
	for line := range strings.Lines(text) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	var tokens []clangToken
	for rest := c.read(dump.Name()); rest != ""; {
		var entry, place string
		entry, rest, _ = strings.Cut(rest, "\tLoc=<<stdin>:")
		place, rest, _ = strings.Cut(rest, ">\n")
		name, _, _ := strings.Cut(entry, " ")
		line, column, _ := strings.Cut(place, ":")
		start := lineStarts[c.atoi(line)] + c.atoi(column) - 1
		if len(tokens) > 0 {
			tokens[len(tokens)-1].end = start
		}
		tokens = append(tokens, clangToken{name, start, len(text)})
	}
	return tokens
}

func (c *comparison) atoi(digits string) int {
	n, err := strconv.Atoi(digits)
	c.must(err)
	return n
}

// clangWordKinds asks clang which words are keywords or operators, since a raw token doesn't say.
func (c *comparison) clangWordKinds(words []string) map[string]string {
	text := strings.Join(words, "\n") + "\n"
	kinds := map[string]string{}
	for i, token := range c.clangDump("-dump-tokens", text)[:len(words)] {
		switch token.name {
		case "identifier":
		case words[i]:
			kinds[words[i]] = "keyword"
		default:
			kinds[words[i]] = "operator"
		}
	}
	return kinds
}
