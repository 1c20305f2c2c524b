package participlelexer_test

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/triepack/triepack/adapters/participlelexer"
	"github.com/triepack/triepack/dialects"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type value struct {
	Pos, EndPos lexer.Position
	Scalar      *string  `parser:"@(String | Number | Word)"`
	Array       []value  `parser:"| '[' (@@ (',' @@)*)? ']'"`
	Object      []member `parser:"| '{' (@@ (',' @@)*)? '}'"`
}

type member struct {
	Name  string `parser:"@String ':'"`
	Value value  `parser:"@@"`
}

func parsers() (ours, theirs *participle.Parser[value]) {
	build := func(definition lexer.Definition) *participle.Parser[value] {
		return participle.MustBuild[value](participle.Lexer(definition), participle.Elide("Space"), participle.Unquote("String"))
	}
	symbols := map[string]string{"string": "String", "number": "Number", "true": "Word", "false": "Word", "null": "Word", "space": "Space"}
	return build(must(participlelexer.New(must(dialects.JSON()), participlelexer.Options{Symbols: symbols, ShowSkipped: true}))),
		build(lexer.MustSimple([]lexer.SimpleRule{
			{Name: "Space", Pattern: `\s+`}, {Name: "String", Pattern: `"(?:[^"\\]|\\.)*"`}, {Name: "Mark", Pattern: `[][{}:,]`},
			{Name: "Number", Pattern: `-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`}, {Name: "Word", Pattern: `true|false|null`},
		}))
}

func TestOneGrammarParsesTheSameWithBothLexers(t *testing.T) {
	ours, theirs := parsers()
	var group sync.WaitGroup
	for _, text := range []string{
		"1", "{\"é\\n\": [true, null,\r\n\t-1.5e3, {}], \"世\": \"\"}\n\n",
		"[" + strings.Repeat("{\"a\": [false, \"ü\"]},\n", 1000) + "0]", // many batches
	} {
		want := must(theirs.ParseString("f", text))
		group.Go(func() {
			for form, got := range map[string]*value{
				"string": must(ours.ParseString("f", text)), "bytes": must(ours.ParseBytes("f", []byte(text))),
				"reader": must(ours.Parse("f", strings.NewReader(text))),
			} {
				if !reflect.DeepEqual(got, want) {
					t.Errorf("%.40q as a %s: the trees differ", text, form)
				}
			}
		})
	}
	group.Wait()
}

func TestErrorsAreTheSameWithBothLexers(t *testing.T) {
	ours, theirs := parsers()
	for _, text := range []string{"", "[1,\n \"é\" ", "[1 2]", "[\n\"é\", §"} {
		_, got := ours.ParseString("f", text)
		_, want := theirs.ParseString("f", text)
		if _, placed := errors.AsType[participle.Error](got); !placed || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	pack := must(dialects.Python())
	definition := must(participlelexer.New(pack, participlelexer.Options{}))
	_, unknown := participlelexer.New(pack, participlelexer.Options{Symbols: map[string]string{"ident": "Ident"}})
	_, taken := participlelexer.New(pack, participlelexer.Options{Symbols: map[string]string{"dedent": "EOF"}})
	_, open := lexer.ConsumeAll(must(definition.Lex("f", strings.NewReader("(a"))))
	_, unread := definition.Lex("f", iotest.ErrReader(io.ErrClosedPipe))
	for want, got := range map[string]error{`no kind "ident"`: unknown, "participle's own": taken, "f:1:3: lexer: the text ends": open, "closed pipe": unread} {
		if !strings.Contains(fmt.Sprint(got), want) {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
