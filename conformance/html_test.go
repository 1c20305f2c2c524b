package conformance

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestHTMLManuals(t *testing.T) {
	c := compare(t, "html")
	c.checkFiles(c.checkHTML, ".html",
		"/usr/share/doc/apache2-doc/manual/en", "/usr/share/doc/apache2-doc/manual/ja", "/usr/share/doc/git-doc",
		"/usr/share/doc/python3.11/html/howto", "/usr/share/doc/sqlite3")
}

func TestHTMLThatManualsLack(t *testing.T) {
	c := compare(t, "html")
	c.checkSamples(c.checkHTML,
		`a < b <3 <a href=/><a b = 'c>'d/e f=g=h"i /><br/></a b="c>"></><?x?></ x><![CDATA[a>b]]><!DocType x>`,
		`<script>a<b</scripts></SCRIPT >x<scripts><b><title/><b></title><TextArea a=">"></b></textarea/>`,
		`<script><!-- w("</p><script></script>"); w("<script></script>") --></script><b><script><!-- </script><script></script>`,
		`<style><b></style><xmp><b></xmp><iframe><b></iframe><noembed><b></noembed><noframes><b></noframes><noscript><b></noscript>`)
	for text := range lextest.AllTexts("-!>a", 7) {
		c.checkHTML("a comment", "<!--"+text+"<b>")
	}
}

var htmlKinds = map[html.TokenType]string{
	html.TextToken: "text", html.StartTagToken: "start_tag", html.SelfClosingTagToken: "start_tag",
	html.EndTagToken: "end_tag", html.CommentToken: "comment", html.DoctypeToken: "doctype",
}

// checkHTML compares whole tags, as the peer gives them, and the attributes of the start tags.
func (c *comparison) checkHTML(name, text string) {
	text = strings.TrimPrefix(text, "\uFEFF")
	got, gotAttributes := wholeTags(text, c.lex(name, text))
	got = c.joinRuns(got, "text", "a script that writes another is in several tokens")

	var want []lextest.Token
	var wantAttributes []html.Attribute
	peer := html.NewTokenizer(strings.NewReader(text))
	for start := 0; peer.Next() != html.ErrorToken; start = want[len(want)-1].End {
		end := start + len(peer.Raw())
		token := peer.Token()
		want, wantAttributes = append(want, span(htmlKinds[token.Type], start, end)), append(wantAttributes, token.Attr...)
	}
	if !errors.Is(peer.Err(), io.EOF) {
		c.Fatalf("%s: %v", name, peer.Err())
	}
	c.same(name, text, got, want)
	for i := range max(len(gotAttributes), len(wantAttributes)) {
		if i == len(gotAttributes) || i == len(wantAttributes) || gotAttributes[i] != wantAttributes[i] {
			c.Errorf("%q: attribute %d: got %q, want %q", name, i, gotAttributes[i:min(i+1, len(gotAttributes))], wantAttributes[i:min(i+1, len(wantAttributes))])
			return
		}
	}
}

// wholeTags joins the parts of each tag, and decodes the attributes of the start tags.
func wholeTags(text string, parts []lextest.Token) (tokens []lextest.Token, attributes []html.Attribute) {
	var ofTag []html.Attribute
	for _, t := range parts {
		spelling := text[t.Start:t.End]
		switch t.Kind {
		case "attribute":
			ofTag = append(ofTag, html.Attribute{Key: strings.ToLower(spelling)})
		case "operator":
		case "string":
			ofTag[len(ofTag)-1].Val = attributeValue(spelling)
		case "tag_close":
			tag := &tokens[len(tokens)-1]
			for i, a := range ofTag {
				repeated := slices.ContainsFunc(ofTag[:i], func(b html.Attribute) bool { return a.Key == b.Key })
				if tag.Kind == "start_tag" && !repeated {
					attributes = append(attributes, a)
				}
			}
			tag.End, ofTag = t.End, nil
		case "raw_text":
			tokens = append(tokens, span("text", t.Start, t.End))
		default:
			tokens = append(tokens, t)
		}
	}
	return tokens, attributes
}

// attributeValue has the peer take the quotes and character references out of one value.
func attributeValue(spelling string) string {
	peer := html.NewTokenizer(strings.NewReader("<a b=" + spelling + " >"))
	peer.Next()
	return peer.Token().Attr[0].Val
}
