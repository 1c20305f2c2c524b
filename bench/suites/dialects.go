package suites

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/DataDog/go-sqllexer"
	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
	"github.com/tdewolff/parse/v2/json"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
)

func init() {
	register("dialects", func(s *harness.Suite) {
		s.Case("postgres", dialectsPostgres)
		s.Case("css", func(c *harness.Case) { dialectsCSS(c, "bootstrap.css") })
		s.Case("css-minified", func(c *harness.Case) { dialectsCSS(c, "bootstrap.min.css") })
		s.Case("json", dialectsJSON)
		s.Case("cpp", dialectsCPP)
	})
}

func dialectsPostgres(c *harness.Case) {
	text := dialectsInstalled(c, "postgresql", "/usr/share/postgresql", ".sql")
	c.Bytes(len(text))
	dialectsEnter(c, "postgres", text)
	sql := string(text)
	c.Peer("go-sqllexer", func() (count int) {
		lexer := sqllexer.New(sql, sqllexer.WithDBMS(sqllexer.DBMSPostgres))
		for lexer.Scan().Type != sqllexer.EOF {
			count++
		}
		return count
	}).Differs("it returns white space, and joins dotted names")
	dialectsChroma(c, "postgresql", text).Work(dialectsChromaBytes)
	c.Target(bestKernel().String(), "go-sqllexer", 3)
}

func dialectsCSS(c *harness.Case, file string) {
	text := dialectsInstalled(c, "libjs-bootstrap5", "/usr/share/javascript/bootstrap5/css", file)
	text = dialectsRoomForNUL(bytes.Repeat(text, 8)) // one copy takes too little time to measure
	c.Bytes(len(text))
	dialectsEnter(c, "css", text)
	c.Peer("tdewolff", func() (count int) {
		lexer := css.NewLexer(parse.NewInputBytes(text))
		for kind, _ := lexer.Next(); kind != css.ErrorToken; kind, _ = lexer.Next() {
			count++
		}
		dialectsCheckEnd(c, lexer.Err())
		return count
	}).Differs(`it takes url("a") and ^= as single tokens`)
	dialectsChroma(c, "css", text).Work(dialectsChromaBytes)
	c.Target(bestKernel().String(), "tdewolff", 2)
}

func dialectsJSON(c *harness.Case) {
	text := dialectsRoomForNUL(dialectsJSONCorpus(c))
	c.Bytes(len(text))
	dialectsEnter(c, "json", text)
	c.Peer("tdewolff", func() (count int) {
		parser := json.NewParser(parse.NewInputBytes(text))
		for kind, _ := parser.Next(); kind != json.ErrorGrammar; kind, _ = parser.Next() {
			count++
		}
		dialectsCheckEnd(c, parser.Err())
		return count
	}).Differs("it is a parser, which does more: it checks nesting, and returns no commas or colons")
	dialectsChroma(c, "json", text).Work(dialectsChromaBytes)
	c.Target(bestKernel().String(), "tdewolff", 2)
}

func dialectsCPP(c *harness.Case) {
	text := dialectsInstalled(c, "g++", "/usr/include/c++", "")
	count := dialectsEnter(c, "cpp", text)
	c.Rate(count(text), "Mtokens")

	source, pack := c.Read(c.Path("source.go")), dialectsOpen(c, "go", bestKernel())
	c.Peer("go dialect", func() int { return dialectsCount(pack, source) }).
		Work(dialectsCount(pack, source)).Differs("it reads Go")
	dialectsChroma(c, "c++", text).Work(count(text[:dialectsChromaBytes]))
	c.Target(bestKernel().String(), "go dialect", 0.7)
}

// dialectsEnter enters a dialect on each kernel, and returns a way to count its tokens.
func dialectsEnter(c *harness.Case, name string, text []byte) (count func([]byte) int) {
	for _, kernel := range cpu.Available() {
		pack := dialectsOpen(c, name, kernel)
		c.Ours(kernel.String(), func() int { return dialectsCount(pack, text) })
		count = func(text []byte) int { return dialectsCount(pack, text) }
	}
	return count
}

func dialectsOpen(c *harness.Case, name string, kernel cpu.Kernel) *loader.Pack {
	data, err := dialects.Bytes(name)
	c.Check(err)
	return openPack(c, data, kernel)
}

func dialectsCount(pack *loader.Pack, text []byte) (count int) {
	for range pack.Tokens(text) {
		count++
	}
	return count
}

// dialectsChromaBytes is how much of a text chroma gets: all of it would take minutes.
const dialectsChromaBytes = 64 << 10

func dialectsChroma(c *harness.Case, language string, text []byte) *harness.Entrant {
	lexer, head := lexers.Get(language), string(text[:dialectsChromaBytes])
	return c.Peer("chroma", func() (count int) {
		next, err := lexer.Tokenise(nil, head)
		c.Check(err)
		for next() != chroma.EOF {
			count++
		}
		return count
	}).Differs("it makes tokens for highlighting, of the first 64 KiB")
}

// dialectsRoomForNUL spares tdewolff/parse the copy that it would make to end the text with a NUL.
func dialectsRoomForNUL(text []byte) []byte { return slices.Grow(text, 1) }

// dialectsCheckEnd fails the case if a peer gave up before the end of the text.
func dialectsCheckEnd(c *harness.Case, err error) {
	if !errors.Is(err, io.EOF) {
		c.Check(err)
	}
}
