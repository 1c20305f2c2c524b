package suites

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/formatters/html"
	"github.com/alecthomas/chroma/v2/lexers"
	"github.com/alecthomas/chroma/v2/styles"
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/triepack/triepack/adapters/chromalexer"
	"github.com/triepack/triepack/adapters/participlelexer"
	"github.com/triepack/triepack/bench/internal/harness"
)

func init() {
	register("chroma", func(s *harness.Suite) {
		for _, f := range []chromaFile{
			{"python", "libpython3.11-stdlib", "/usr/lib/python3.11", "argparse.py"},
			{"javascript", "libjs-bootstrap5", "/usr/share/javascript/bootstrap5/js", "bootstrap.js"},
		} {
			s.Case(f.language+"-lexing", func(c *harness.Case) { chromaLexing(c, f) })
			s.Case(f.language+"-page", func(c *harness.Case) { chromaPage(c, f) })
		}
	})
	register("participle", func(s *harness.Suite) {
		s.Case("lexing", participleLexing)
		s.Case("parse", participleParse)
	})
}

// chromaFile is a real file to highlight.
type chromaFile struct{ language, debianPackage, root, name string }

// chromaEnter enters work with our lexer and with chroma's own.
func chromaEnter(c *harness.Case, f chromaFile, work func(chroma.Iterator) int) {
	source, err := os.ReadFile(filepath.Join(f.root, f.name))
	if err != nil {
		c.Check(fmt.Errorf("%w; install Debian's %s", err, f.debianPackage))
	}
	text := string(source)
	c.Bytes(len(text))
	pass := func(l chroma.Lexer) func() int {
		return func() int {
			tokens, err := l.Tokenise(nil, text)
			c.Check(err)
			return work(tokens)
		}
	}
	ours, err := chromalexer.Builtin(f.language)
	c.Check(err)
	c.Ours("triepack", pass(ours))
	c.Peer("chroma", pass(lexers.Get(f.language)))
}

func chromaLexing(c *harness.Case, f chromaFile) {
	c.Notef("A pass calls Tokenise on %s and reads every token. The two cut and type the text differently, so what is counted is the tokens' bytes.", f.name)
	chromaEnter(c, f, func(tokens chroma.Iterator) (length int) {
		for token := range tokens.Stdlib() {
			length += len(token.Value)
		}
		return length
	})
	c.Target("triepack", "chroma", 20)
}

func chromaPage(c *harness.Case, f chromaFile) {
	c.Notef("A pass lexes %s and writes it with chroma's HTML formatter, with inline styles.", f.name)
	formatter, style := html.New(html.Standalone(true)), styles.Get("github")
	chromaEnter(c, f, func(tokens chroma.Iterator) (length int) {
		c.Check(formatter.Format(io.Discard, style, func() chroma.Token {
			token := tokens()
			length += len(token.Value)
			return token
		}))
		return length
	})
}

// participleEnter enters work on a JSON document with our lexer, and with participle's regular expressions.
// Both drop white space themselves.
func participleEnter(c *harness.Case, prepare func(definition lexer.Definition, text string) func() int) {
	text := string(dialectsInstalled(c, "iso-codes", "/usr/share/iso-codes/json", "iso_3166-2.json"))
	c.Bytes(len(text))
	ours, err := participlelexer.New(dialectsOpen(c, "json", bestKernel()), participlelexer.Options{
		Symbols: map[string]string{"string": "String", "number": "Number", "true": "Word", "false": "Word", "null": "Word"},
	})
	c.Check(err)
	c.Ours("triepack", prepare(ours, text))
	c.Peer("participle", prepare(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "space", Pattern: `\s+`},
		{Name: "String", Pattern: `"(?:[^"\\]|\\.)*"`},
		{Name: "Mark", Pattern: `[][{}:,]`},
		{Name: "Number", Pattern: `-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`},
		{Name: "Word", Pattern: `true|false|null`},
	}), text))
}

func participleLexing(c *harness.Case) {
	c.Notef("A pass calls LexString on a JSON file of iso-codes, and Next up to the end. The peer is lexer.MustSimple.")
	participleEnter(c, func(definition lexer.Definition, text string) func() int {
		return func() (count int) {
			tokens, err := definition.(lexer.StringDefinition).LexString("", text)
			c.Check(err)
			for ; ; count++ {
				token, err := tokens.Next()
				if c.Check(err); token.EOF() {
					return count
				}
			}
		}
	})
	c.Target("triepack", "participle", 5)
}

type participleValue struct {
	Scalar *string            `parser:"@(String | Number | Word)"`
	Array  []participleValue  `parser:"| '[' (@@ (',' @@)*)? ']'"`
	Object []participleMember `parser:"| '{' (@@ (',' @@)*)? '}'"`
}

type participleMember struct {
	Name  string          `parser:"@String ':'"`
	Value participleValue `parser:"@@"`
}

func participleParse(c *harness.Case) {
	c.Notef("A pass parses the same file into a tree, by one grammar for JSON.")
	participleEnter(c, func(definition lexer.Definition, text string) func() int {
		parser, err := participle.Build[participleValue](participle.Lexer(definition))
		c.Check(err)
		return func() int {
			tree, err := parser.ParseString("", text)
			c.Check(err)
			return len(tree.Object[0].Value.Array)
		}
	})
}
