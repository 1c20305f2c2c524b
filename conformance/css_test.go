package conformance

import (
	"errors"
	"io"
	"regexp"
	"testing"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestCSSBootstrap(t *testing.T) {
	c := compare(t, "css")
	for _, root := range []string{"/usr/share/javascript/bootstrap4/css", "/usr/share/javascript/bootstrap5/css"} {
		for _, path := range c.files(root, ".css") {
			c.checkCSS(path, c.read(path))
		}
	}
}

func TestCSSThatBootstrapLacks(t *testing.T) {
	const text = `<!-- a\:b,.\31 0,#\é{x:url(a.png) URL( a\)b ) url(a b) url(a'b);y:1e3 1e+3px -.5E-2% +1\65m 1--x} --> @-é 'a\
b' "\"\41 " ` + "\f"
	compare(t, "css").checkCSS("sample", text)
}

var cssKinds = map[css.TokenType]string{
	css.IdentToken: "ident", css.CustomPropertyNameToken: "ident", css.FunctionToken: "function",
	css.AtKeywordToken: "at_keyword", css.HashToken: "hash", css.StringToken: "string", css.BadStringToken: "bad_string",
	css.URLToken: "url", css.BadURLToken: "bad_url", css.DelimToken: "delim", css.NumberToken: "number",
	css.PercentageToken: "percentage", css.DimensionToken: "dimension", css.WhitespaceToken: "whitespace",
	css.CDOToken: "cdo", css.CDCToken: "cdc", css.ColonToken: "colon", css.SemicolonToken: "semicolon",
	css.CommaToken: "comma", css.LeftBracketToken: "left_bracket", css.RightBracketToken: "right_bracket",
	css.LeftParenthesisToken: "left_paren", css.RightParenthesisToken: "right_paren",
	css.LeftBraceToken: "left_brace", css.RightBraceToken: "right_brace", css.CommentToken: "comment",
}

var quotedURL = regexp.MustCompile(`^url\(["'].*["']\)$`)

func (c *comparison) checkCSS(name, text string) {
	var want []lextest.Token
	lexer := css.NewLexer(parse.NewInputString(text))
	for start := 0; ; {
		kind, data := lexer.Next()
		end := start + len(data)
		switch {
		case kind == css.ErrorToken && errors.Is(lexer.Err(), io.EOF):
			c.check(name, text, want)
			return
		case kind == css.ErrorToken:
			c.Fatalf("%s: %v", name, lexer.Err())
		case kind == css.URLToken && quotedURL.Match(data):
			c.differences[`url("a") is a function, a string and a parenthesis in Level 3`]++
			quote := start + len("url(")
			want = append(want, span("function", start, quote), span("string", quote, end-1), span("right_paren", end-1, end))
		case css.IncludeMatchToken <= kind && kind <= css.ColumnToken:
			c.differences["^= and its like are two delims in Level 3"]++
			want = append(want, span("delim", start, start+1), span("delim", start+1, end))
		default:
			want = append(want, span(cssKinds[kind], start, end))
		}
		start = end
	}
}
