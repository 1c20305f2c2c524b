package participlelexer_test

import (
	"fmt"
	"log"

	"github.com/alecthomas/participle/v2"

	"github.com/triepack/triepack/adapters/participlelexer"
	"github.com/triepack/triepack/dialects"
)

// An Outline nests by indentation, which the python dialect turns into tokens.
type Outline struct {
	Title    string    `parser:"@identifier newline"`
	Children []Outline `parser:"(indent @@+ dedent)?"`
}

func ExampleNew() {
	pack, err := dialects.Python() // or loader.Open("mine.trie")
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()
	definition, err := participlelexer.New(pack, participlelexer.Options{})
	if err != nil {
		log.Panic(err)
	}
	parser := participle.MustBuild[Outline](participle.Lexer(definition), participle.Elide("comment"))

	fmt.Println(parser.ParseString("plants", "tree\n  oak  # and others\n    cork\n  elm\n"))
	_, err = parser.ParseString("plants", "tree\n    oak\n  elm\n")
	fmt.Println(err)
	// Output:
	// &{tree [{oak [{cork []}]} {elm []}]} <nil>
	// plants:3:3: lexer: the indentation matches no open level
}
