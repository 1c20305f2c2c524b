package builder_test

import (
	"fmt"
	"log"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/loader"
)

func ExampleBuilder_AddDialect() {
	b := builder.New(builder.Options{})
	err := b.AddDialect(builder.Dialect{
		Skip:     []string{"space"},
		Literals: []builder.Literals{{Kind: "keyword", Spellings: []string{"say"}}},
		Rules: []builder.Rule{
			{Kind: "space", Pattern: `\s+`},
			{Kind: "name", Pattern: `\pL+`},
			{Kind: "string", Open: `"`, Close: `"`, Escape: `\`},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	data, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	pack, err := loader.FromBytes(data)
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()

	text := []byte(`say "hi" sayers`)
	for t := range pack.Tokens(text) {
		fmt.Printf("%s %s\n", pack.KindName(t.Kind), text[t.Start:t.End])
	}
	// Output:
	// keyword say
	// string "hi"
	// name sayers
}

func ExampleMode() {
	inTag := &builder.Condition{In: []string{"tag"}}
	b := builder.New(builder.Options{})
	err := b.AddDialect(builder.Dialect{
		Modes: []builder.Mode{{Name: "main", Rest: "text"}, {Name: "tag"}},
		Rules: []builder.Rule{
			{Kind: "open", Pattern: `\{\{`, Push: "tag"},
			{Kind: "name", Pattern: `\w+`, When: inTag},
			{Kind: "close", Pattern: `\}\}`, When: inTag, Pop: true},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	data, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	pack, err := loader.FromBytes(data)
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()

	text := []byte("Dear {{user}}")
	for t := range pack.Tokens(text) {
		fmt.Printf("%s %q\n", pack.KindName(t.Kind), text[t.Start:t.End])
	}
	// Output:
	// text "Dear "
	// open "{{"
	// name "user"
	// close "}}"
}

func ExampleBuilder_AddDialectSource() {
	err := builder.New(builder.Options{}).AddDialectSource("calc.toml", []byte(`
[[rules]]
kind = "name"
pattern = '\w+'

[[rules]]
kind = "number"
pattern = '\d+'
`))
	fmt.Println(err)
	// Output:
	// calc.toml:6: rule 2 (number): it can never win: all that it matches goes to rule 1 (name) on line 2
}
