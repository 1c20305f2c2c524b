package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestJavaScriptPackages(t *testing.T) {
	c := compare(t, "javascript")
	c.checkFiles(c.startNodePeer("acorn.mjs").checkJavaScript, ".js",
		c.npm("eslint"), c.npm("svelte"), c.npm("three"), c.npm("webpack"), c.npm("rxjs/dist/bundles"))
}

func TestTypeScriptPackages(t *testing.T) {
	c := compare(t, "typescript")
	c.checkFiles(c.startNodePeer("typescript.mjs").checkTypeScript, ".ts",
		c.npm("effect/src"), c.npm("rxjs/src"), c.npm("zod/src"), c.npm("typescript/lib"))
}

var scriptSamples = []string{
	"#!/usr/bin/env node\n`a${f(`b${{g}}$`)}$${/}`/}\\${`",
	`a?.5:1; a.in / 2 / b; a++ / 2 / b; if (a) /[/"]/.test(b); {} /=/g; x = typeof /'/`,
	`class é { #\u0061\u{62} = 0xFn + 1_0.e-1 + .5 + 1..toString() }`,
	"'a\\\r\nb' // c\u2028d\u00A0",
}

func TestJavaScriptThatPackagesLack(t *testing.T) {
	c := compare(t, "javascript")
	c.checkSamples(c.startNodePeer("acorn.mjs").checkJavaScript, scriptSamples...)
}

func TestTypeScriptThatPackagesLack(t *testing.T) {
	c := compare(t, "typescript")
	c.checkSamples(c.startNodePeer("typescript.mjs").checkTypeScript,
		append([]string{"@d class A<T extends B<C<`${D}`>>> { x = a! / b! / !/'/.test(c); y = z >>>= 1 }"}, scriptSamples...)...)
}

// reservedWords are those of ECMAScript's strict code.
var reservedWords = strings.Fields(`await break case catch class const continue debugger default delete do else enum
	export extends false finally for function if import in instanceof new null return super switch this throw true try
	typeof var void while with yield implements interface let package private protected public static`)

// renameWords makes the keywords the reserved words that follow no dot. A parser goes by their role.
func (p *peer) renameWords(text string, tokens []lextest.Token) {
	previous := ""
	for i, t := range tokens {
		word := text[t.Start:t.End]
		switch reserved := slices.Contains(reservedWords, word) && previous != "." && previous != "?."; {
		case t.Kind == "identifier" && reserved:
			p.differences["a reserved word is a keyword, though the parser takes it as a name"]++
			tokens[i].Kind = "keyword"
		case t.Kind == "keyword" && !reserved:
			p.differences["a word that is not reserved is an identifier, though the parser takes it as a keyword"]++
			tokens[i].Kind = "identifier"
		}
		if t.Kind != "comment" {
			previous = word
		}
	}
}

func (p *peer) checkJavaScript(name, text string) {
	if want, ok := p.tokens(text); ok {
		p.renameWords(text, want)
		p.check(name, text, want)
	}
}

func (p *peer) checkTypeScript(name, text string) {
	tokens, ok := p.tokens(text)
	if !ok {
		return
	}
	p.renameWords(text, tokens)
	var want []lextest.Token
	for _, t := range tokens {
		if spelling := text[t.Start:t.End]; spelling == ">>" || spelling == ">>>" {
			p.differences["a right shift is single > tokens"]++
			for ; t.End-t.Start > 1; t.Start++ {
				want = append(want, span("operator", t.Start, t.Start+1))
			}
		}
		want = append(want, t)
	}
	p.check(name, text, want)
}
