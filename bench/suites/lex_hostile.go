package suites

import (
	"bytes"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// A lexHostile is a text that would make a careless lexer quadratic: a head,
// and then one unit over and over.
type lexHostile struct {
	name       string
	dialect    string // a built-in one, or empty for lexRewindDialect
	head, unit string
}

var lexHostileTexts = []lexHostile{
	{"huge-identifier", "go", "", "a"},
	{"huge-string", "go", "`", "a\n"},
	{"quotes", "go", "", `"`},
	{"backslashes", "go", `"`, `\`},
	{"openers", "go", "", "/* "},
	{"nested-openers", "postgres", "", "/*"},
	{"near-closers", "postgres", "$aaaaaaab$", "$aaaaaaaa"},
	{"invalid-utf8", "go", "", "\xf0\x9f"},
	{"rewind", "", "", "a"},
}

// lexRewindDialect's one rule reads to the end of a run of a's before it fails.
const lexRewindDialect = `
name = "rewind"

[[rules]]
kind = "run"
pattern = 'a*b'
`

const lexHostileSize = 256 << 10

// setup sets one text of ten times the size against ten texts, on each kernel.
// Linear time gives a ratio near 1, and quadratic time 0.1.
func (h lexHostile) setup(c *harness.Case) {
	large := append([]byte(h.head), bytes.Repeat([]byte(h.unit), 10*lexHostileSize)...)[:10*lexHostileSize]
	c.Bytes(len(large))
	data := h.pack(c)
	for _, kernel := range cpu.Available() {
		pack := openPack(c, data, kernel)
		small, tenfold := kernel.String()+" 1x", kernel.String()+" 10x"
		c.Ours(small, func() (covered int) {
			for range 10 {
				covered += lexCover(pack, large[:lexHostileSize])
			}
			return covered
		})
		c.Ours(tenfold, func() int { return lexCover(pack, large) })
		c.Target(tenfold, small, 0.5)
	}
}

func (h lexHostile) pack(c *harness.Case) []byte {
	if h.dialect != "" {
		return lexBuiltin(c, h.dialect)
	}
	b := builder.New(builder.Options{})
	c.Check(b.AddDialectSource("rewind.toml", []byte(lexRewindDialect)))
	data, err := b.Build()
	c.Check(err)
	return data
}

// lexCover returns how many bytes the tokens cover, which should be all of them.
func lexCover(pack *loader.Pack, text []byte) (covered int) {
	for t := range pack.Tokens(text, scan.ShowSkipped) {
		covered += t.End - t.Start
	}
	return covered
}
