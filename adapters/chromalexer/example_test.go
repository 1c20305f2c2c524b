package chromalexer_test

import (
	"fmt"
	"log"
	"os"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/formatters/html"
	"github.com/alecthomas/chroma/v2/lexers"
	"github.com/alecthomas/chroma/v2/styles"

	"github.com/triepack/triepack/adapters/chromalexer"
	"github.com/triepack/triepack/dialects"
)

func ExampleRegister() {
	chromalexer.Register(lexers.GlobalLexerRegistry)

	// The rest of the program stays as it was.
	tokens, err := lexers.Match("hello.py").Tokenise(nil, `print(f"{x}")`)
	if err != nil {
		log.Fatal(err)
	}
	formatter := html.New(html.WithClasses(true), html.PreventSurroundingPre(true))
	if err := formatter.Format(os.Stdout, styles.Get("github"), tokens); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <span class="nb">print</span><span class="p">(</span><span class="s">f&#34;</span><span class="p">{</span><span class="n">x</span><span class="p">}</span><span class="s">&#34;</span><span class="p">)</span>
}

func ExampleNew() {
	pack, err := dialects.Go() // or loader.Open("mine.trie")
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()

	lexer, err := chromalexer.New(pack, chroma.Config{Name: "Mine"}, chromalexer.Types{
		Kinds: map[string]chroma.TokenType{"char": chroma.Number},
		Words: map[string]chroma.TokenType{"=": chroma.Punctuation},
		After: map[string]chroma.TokenType{"const": chroma.NameConstant},
	})
	if err != nil {
		log.Panic(err)
	}
	tokens, err := chroma.Tokenise(lexer, nil, "const a='b'")
	if err != nil {
		log.Panic(err)
	}
	for _, t := range tokens {
		fmt.Printf("%s %q\n", t.Type, t.Value)
	}
	// Output:
	// Keyword "const"
	// TextWhitespace " "
	// NameConstant "a"
	// Punctuation "="
	// LiteralNumber "'b'"
}
