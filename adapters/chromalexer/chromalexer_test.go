package chromalexer_test

import (
	"errors"
	"fmt"
	stdhtml "html"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/formatters"
	"github.com/alecthomas/chroma/v2/formatters/html"
	"github.com/alecthomas/chroma/v2/lexers"
	"github.com/alecthomas/chroma/v2/styles"

	"github.com/triepack/triepack/adapters/chromalexer"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/testkit/lextest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// brief lists the tokens that are not white space.
func brief(lexer chroma.Lexer, text string) string {
	var parts []string
	for _, t := range must(chroma.Tokenise(lexer, nil, text)) {
		if t.Type != chroma.TextWhitespace {
			parts = append(parts, t.Type.String()+":"+t.Value)
		}
	}
	return strings.Join(parts, " ")
}

func TestTypesOfTheBuiltInDialects(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"python", "def f(self):\n  'def' # c", "Keyword:def NameFunction:f Punctuation:( NameBuiltinPseudo:self Punctuation:) Punctuation:: LiteralString:'def' Comment:# c"},
		{"python", "@a.b\nc @d", "NameDecorator:@ NameDecorator:a NameDecorator:. NameDecorator:b Name:c Operator:@ Name:d"},
		{"python", "match a:\n case _:", "Keyword:match Name:a Punctuation:: Keyword:case Name:_ Punctuation::"},
		{"python", "match = a[:]\ncase (b)\n:", "Name:match Operator:= Name:a Punctuation:[ Punctuation:: Punctuation:] Name:case Punctuation:( Name:b Punctuation:) Punctuation::"},
		{"json", `{"a" :"b"}`, `Punctuation:{ NameTag:"a" Punctuation:: LiteralString:"b" Punctuation:}`},
		{"javascript", "a / `${/b/}`", "Name:a Operator:/ LiteralStringBacktick:`${ LiteralStringRegex:/b/ LiteralStringBacktick:}`"},
		{"typescript", "type A = number | B.type", "KeywordDeclaration:type Name:A Operator:= KeywordType:number Operator:| Name:B Punctuation:. Name:type"},
		{"rust", "fn f<'a>", "Keyword:fn NameFunction:f Operator:< NameLabel:'a Operator:>"},
		{"shell", "if echo $a fi", "Keyword:if NameBuiltin:echo NameVariable:$a Text:fi"},
		{"go-semicolons", "nil\n§", "KeywordConstant:nil Error:§"},
		{"json", `[null]`, "Punctuation:[ KeywordConstant:null Punctuation:]"},
		{"html", "<SCRIPT a=b>let</script><title>let", "NameTag:<SCRIPT NameAttribute:a Operator:= LiteralString:b NameTag:> " +
			"KeywordDeclaration:let NameTag:</script NameTag:> NameTag:<title NameTag:> Text:let"},
		{"html", "<style>1px", "NameTag:<style NameTag:> LiteralNumber:1px"},
	} {
		if got := brief(must(chromalexer.Builtin(c.name)), c.text); got != c.want {
			t.Errorf("%s %q:\ngot  %s\nwant %s", c.name, c.text, got, c.want)
		}
	}
}

func TestEveryDialectsTokensJoinToAnyText(t *testing.T) {
	const text = "\uFEFFif a:\r\n\t<script>`${\"\xFF\x00 <<E\r/* f'{"
	for _, name := range dialects.Names() {
		lexer := must(chromalexer.Builtin(name))
		var group sync.WaitGroup
		for end := range len(text) + 1 {
			group.Go(func() {
				if got := chroma.Stringify(must(chroma.Tokenise(lexer, &chroma.TokeniseOptions{State: "root"}, text[:end]))...); got != text[:end] {
					t.Errorf("%s: got %q, want %q", name, got, text[:end])
				}
			})
		}
		group.Wait()
	}
}

func TestLineEndsAreAsWithChromasLexers(t *testing.T) {
	const text = "a\r\nb\rc\n"
	got := chroma.Stringify(must(chroma.Tokenise(must(chromalexer.Builtin("go")), nil, text))...)
	if want := chroma.Stringify(must(chroma.Tokenise(lexers.Get("ruby"), nil, text))...); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFormattersRenderRealFiles(t *testing.T) {
	markup := regexp.MustCompile("<[^>]*>")
	colours := regexp.MustCompile("\x1b\\[[0-9;]*m")
	for name, suffix := range map[string]string{"python": ".py", "javascript": "wasm_exec.js", "shell": "make.bash", "html": "go_mem.html", "go": "/go/token/token.go"} {
		paths, err := lextest.GoFiles(suffix)
		if err != nil {
			t.Logf("this Go distribution has no file for %s: %v", name, err)
			continue
		}
		source, lexer := string(must(os.ReadFile(paths[0]))), must(chromalexer.Builtin(name))
		render := func(formatter chroma.Formatter) string {
			var out strings.Builder
			if err := formatter.Format(&out, styles.Get("monokai"), must(lexer.Tokenise(nil, source))); err != nil {
				t.Fatal(err)
			}
			return out.String()
		}
		page := render(html.New(html.WithClasses(true)))
		if stdhtml.UnescapeString(markup.ReplaceAllString(page, "")) != source || colours.ReplaceAllString(render(formatters.TTY256), "") != source {
			t.Errorf("%s: the rendered text is not the source", paths[0])
		}
		if strings.Contains(page, `class="err"`) || !strings.Contains(page, `class="s"`) {
			t.Errorf("%s: the page has an error, or no string", paths[0])
		}
	}
}

func TestRegisterTakesOverNamesAndLeavesTSX(t *testing.T) {
	registry := chroma.NewLexerRegistry()
	for _, name := range []string{"bash", "typescript", "ruby"} {
		registry.Register(must(chroma.NewLexer(lexers.Get(name).Config(), func() chroma.Rules { return nil }))).
			SetAnalyser(func(text string) float32 { return float32(strings.Count(text, name)) })
	}
	chromalexer.Register(registry)
	for i, lexer := range []chroma.Lexer{registry.Get("zsh"), registry.Match("a.ts"), registry.Get("python"), registry.Analyse("bash")} {
		if got := fmt.Sprintf("%T", lexer); !strings.Contains(got, "chromalexer.") {
			t.Errorf("lexer %d is a %s", i, got)
		}
	}
	for want, lexer := range map[string]chroma.Lexer{"TSX": registry.Match("a.tsx"), "Ruby": registry.Get("rb")} {
		if got := lexer.Config().Name; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRegisterLeavesUnknownTextToChroma(t *testing.T) {
	registry, old := chroma.NewLexerRegistry(), lexers.Get("json")
	registry.Register(must(chroma.NewLexer(old.Config(), old.(*chroma.RegexLexer).MustRules)))
	chromalexer.Register(registry)
	ours := must(chromalexer.Builtin("json"))
	for text, want := range map[string]chroma.Lexer{`["a"]`: ours, "// a\n[1]": old} {
		if brief(ours, text) == brief(old, text) {
			t.Fatalf("%q does not tell the lexers apart", text)
		}
		if got := brief(registry.Get("json"), text); got != brief(want, text) {
			t.Errorf("got %s, want %s", got, brief(want, text))
		}
	}
	options := &chroma.TokeniseOptions{State: "arrayvalue"}
	if got := chroma.Stringify(must(chroma.Tokenise(registry.Get("json"), options, "1]"))...); got != "1]" {
		t.Errorf("from a state of chroma's own: got %q", got)
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	if _, err := chromalexer.Builtin("cobol"); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "cpp, css") {
		t.Errorf("got %v", err)
	}
	_, err := chromalexer.New(must(dialects.JSON()), chroma.Config{}, chromalexer.Types{Kinds: map[string]chroma.TokenType{"strng": chroma.String}})
	if !strings.Contains(fmt.Sprint(err), `no kind "strng"`) {
		t.Errorf("got %v", err)
	}
	_, err = must(chromalexer.Builtin("go")).Tokenise(&chroma.TokeniseOptions{State: "string"}, "")
	if !strings.Contains(fmt.Sprint(err), `state "string"`) {
		t.Errorf("got %v", err)
	}
}
