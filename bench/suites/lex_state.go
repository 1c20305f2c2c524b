package suites

import (
	"bytes"
	"errors"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func init() {
	register("lex-state", func(s *harness.Suite) {
		s.Case("cyrillic-go", lexCyrillic)
		s.Case("repeated-quote", lexRepeatedQuote)
		s.Case("go-semicolons", lexSemicolons)
		s.Case("python", lexPython)
		s.Case("javascript", lexJavaScript)
	})
}

// lexShareBytes is about how much text each case takes, so that
// neither side of a ratio fits a cache that the other does not.
const lexShareBytes = 8 << 20

// lexASCIIGo returns the start of source.go, with a question mark for each byte beyond ASCII.
func lexASCIIGo(c *harness.Case) []byte {
	source := lexWholeLines(c.Read(c.Path("source.go")))
	for i, b := range source {
		if b >= 0x80 {
			source[i] = '?'
		}
	}
	return source
}

func lexWholeLines(text []byte) []byte {
	text = text[:min(len(text), lexShareBytes)]
	return text[:bytes.LastIndexByte(text, '\n')+1]
}

// lexShare enters a pack on each kernel, and beside it the go dialect on ASCII Go.
// The target is the pack's share of that speed, on each vector kernel.
func lexShare(c *harness.Case, data, text []byte, share float64) {
	c.Bytes(len(text))
	source := lexASCIIGo(c)
	for _, kernel := range cpu.Available() {
		lexEnter(c, kernel.String(), openPack(c, data, kernel), text)
		if kernel == cpu.Portable {
			continue
		}
		plain, name := openPack(c, lexBuiltin(c, "go"), kernel), "go, "+kernel.String()
		c.Peer(name, func() int { return lexRead(plain, source) }).Work(len(source)).Differs("it is the go dialect on ASCII Go")
		c.Target(kernel.String(), name, share)
	}
}

func lexCyrillic(c *harness.Case) {
	source, data := lexASCIIGo(c), lexBuiltin(c, "go")
	pack := openPack(c, data, bestKernel())
	identifier, _ := pack.KindByName("identifier")
	toCyrillic := func(r rune) rune {
		switch {
		case 'a' <= r && r <= 'z':
			return r - 'a' + 'а'
		case 'A' <= r && r <= 'Z':
			return r - 'A' + 'А'
		}
		return r
	}
	var text []byte
	copied := 0
	for t := range pack.Tokens(source) {
		if t.Kind == identifier {
			text = append(append(text, source[copied:t.Start]...), bytes.Map(toCyrillic, source[t.Start:t.End])...)
			copied = t.End
		}
	}
	lexShare(c, data, lexWholeLines(text), 0.5)
	c.Notef("the go dialect on Go's source, with each letter of each identifier made Cyrillic")
}

// lexQuoteRules matches the go dialect's rules for characters and interpreted strings.
var lexQuoteRules = regexp.MustCompile(`(?s)kind = "char".*?close = '"'`)

func lexRepeatedQuote(c *harness.Case) {
	source, err := dialects.Source("go")
	c.Check(err)
	merged := strings.Join([]string{`kind = "string"`, `open = '''(["'])'''`, `close = '\1'`}, "\n")
	if !lexQuoteRules.Match(source) {
		c.Check(errors.New("the go dialect's rules for quotes have changed"))
	}
	b := builder.New(builder.Options{})
	c.Check(b.AddDialectSource("quotes.toml", lexQuoteRules.ReplaceAllLiteral(source, []byte(merged))))
	data, err := b.Build()
	c.Check(err)
	lexShare(c, data, lexASCIIGo(c), 0.6)
	c.Notef(`Go's source, by a dialect with one rule for both quotes: open = (["']), close = \1`)
}

func lexSemicolons(c *harness.Case) {
	source := lexASCIIGo(c)
	lexShare(c, lexBuiltin(c, "go-semicolons"), source, 0.6)
	c.Peer(lexScanner, func() int {
		return lexWithScanner(token.NewFileSet().AddFile("", -1, len(source)), source)
	}).Differs("the semicolons that it inserts are not counted")
	c.Notef("the same Go source for both dialects")
}

func lexPython(c *harness.Case) {
	text := lexWholeLines(dialectsInstalled(c, "python3", "/usr/lib/python3.11", ".py"))
	lexShare(c, lexBuiltin(c, "python"), text, 0.4)
	dialectsChroma(c, "python", text).Work(dialectsChromaBytes)
	c.Notef("the files of Python 3.11's standard library, joined")
}

func lexJavaScript(c *harness.Case) {
	text := dialectsRoomForNUL(slices.Concat(
		dialectsInstalled(c, "libjs-jquery", "/usr/share/javascript/jquery", "jquery.js"),
		dialectsInstalled(c, "libjs-bootstrap5", "/usr/share/javascript/bootstrap5/js", "bootstrap.bundle.js"),
		dialectsInstalled(c, "node-typescript", "/usr/share/nodejs/typescript/lib", "tsc.js"),
	))
	lexShare(c, lexBuiltin(c, "javascript"), text, 0.4)
	c.Peer("tdewolff", func() int { return lexWithTdewolff(text) }).
		Differs("it returns white space, and is told where a regular expression stands by the token before it")
	c.Notef("jQuery, Bootstrap and the TypeScript compiler, not minified, joined")
}

// lexWithTdewolff counts JavaScript's tokens. That lexer leaves it to its caller to
// know a regular expression from a division.
func lexWithTdewolff(text []byte) (count int) {
	input := parse.NewInputBytes(text)
	lexer, afterValue := js.NewLexer(input), false
	for input.Offset() < len(text) {
		kind, _ := lexer.Next()
		if (kind == js.DivToken || kind == js.DivEqToken) && !afterValue {
			kind, _ = lexer.RegExp()
		}
		switch count++; kind {
		case js.WhitespaceToken, js.LineTerminatorToken, js.CommentToken, js.CommentLineTerminatorToken:
		case js.CloseParenToken, js.CloseBracketToken, js.StringToken, js.RegExpToken, js.ThisToken, js.IncrToken, js.DecrToken:
			afterValue = true
		default:
			afterValue = js.IsIdentifier(kind) || js.IsNumeric(kind)
		}
	}
	return count
}
