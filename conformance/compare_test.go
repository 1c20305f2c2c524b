package conformance

import (
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/testkit/lextest"
)

// comparison checks one dialect against a peer's tokens, on every kernel, and keeps the tally.
type comparison struct {
	*testing.T
	*tally
	engines lextest.Engines
}

type tally struct {
	// differences counts, by cause, the places where the peer's token was rewritten to the
	// dialect's. docs/dialects.md lists them all; any other difference fails the test.
	differences            map[string]int
	texts, tokens, refused int
}

func compare(t *testing.T, dialect string) *comparison {
	t.Parallel()
	c := &comparison{T: t, tally: &tally{differences: map[string]int{}}}
	data, err := dialects.Bytes(dialect)
	c.must(err)
	c.engines = lextest.OpenKernels(t, data)
	t.Cleanup(c.report)
	return c
}

// run runs a subtest that adds to the same tally.
func (c *comparison) run(name string, test func(*comparison)) {
	c.Run(name, func(t *testing.T) { test(&comparison{t, c.tally, c.engines}) })
}

func (c *comparison) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *comparison) read(path string) string {
	c.Helper()
	data, err := os.ReadFile(path)
	c.must(err)
	return string(data)
}

func (c *comparison) files(root, suffix string) []string {
	c.Helper()
	paths, err := lextest.Files(root, suffix)
	c.must(err)
	return paths
}

// check compares kinds and spans with the peer's, and lines and columns with a plain count.
func (c *comparison) check(name, text string, want []lextest.Token) {
	c.Helper()
	c.texts, c.tokens = c.texts+1, c.tokens+len(want)
	want = lextest.Locate(text, want)
	for _, engine := range c.engines {
		got := lextest.Tokens(engine.Pack, text)
		for i := range min(len(got), len(want)) {
			if want[i].Literal == "" { // most peers don't say
				got[i].Literal = ""
			}
		}
		if err := lextest.Diff(text, got, want); err != nil {
			c.Errorf("%q on %s: %v", name, engine.Name, err)
			return
		}
	}
}

// lex returns the dialect's kinds and spans, for a peer whose tokens are of another size than ours.
// It checks that the kernels agree, and that lines and columns are those of a plain count.
func (c *comparison) lex(name, text string) []lextest.Token {
	c.Helper()
	tokens := lextest.Locate(text, lextest.Tokens(c.engines[0].Pack, text))
	if err := c.engines.Agree(text, tokens); err != nil {
		c.Errorf("%q on %v", name, err)
	}
	c.texts, c.tokens = c.texts+1, c.tokens+len(tokens)
	for i, t := range tokens {
		tokens[i] = span(t.Kind, t.Start, t.End)
	}
	return tokens
}

// same compares what was made of the result of lex with the peer's tokens.
func (c *comparison) same(name, text string, got, want []lextest.Token) {
	c.Helper()
	if err := lextest.Diff(text, lextest.Locate(text, got), lextest.Locate(text, want)); err != nil {
		c.Errorf("%q: %v", name, err)
	}
}

// checkFiles checks each file under the roots whose name ends with suffix.
func (c *comparison) checkFiles(check func(name, text string), suffix string, roots ...string) {
	for _, root := range roots {
		for _, path := range c.files(root, suffix) {
			check(path, c.read(path))
		}
	}
}

// checkSamples checks texts that the peer must accept.
func (c *comparison) checkSamples(check func(name, text string), samples ...string) {
	for _, sample := range samples {
		if check(sample, sample); c.refused > 0 {
			c.Fatalf("the peer refuses %q", sample)
		}
	}
}

// joinRuns makes one token of each run of tokens of a kind, and counts the joins under a cause.
func (c *comparison) joinRuns(tokens []lextest.Token, kind, cause string) (joined []lextest.Token) {
	for _, t := range tokens {
		if last := len(joined) - 1; last >= 0 && t.Kind == kind && joined[last].Kind == kind && joined[last].End == t.Start {
			joined[last].End = t.End
			if cause != "" {
				c.differences[cause]++
			}
			continue
		}
		joined = append(joined, t)
	}
	return joined
}

func (c *comparison) report() {
	if c.tokens == 0 {
		c.Error("nothing was compared")
	}
	c.Logf("%d tokens in %d texts, on %d kernels; the peer refused %d more", c.tokens, c.texts, len(c.engines), c.refused)
	for _, cause := range slices.Sorted(maps.Keys(c.differences)) {
		c.Logf("%d differ: %s", c.differences[cause], cause)
	}
}

func span(kind string, start, end int) lextest.Token {
	return lextest.Token{Kind: kind, Start: start, End: end}
}
