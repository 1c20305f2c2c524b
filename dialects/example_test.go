package dialects_test

import (
	"fmt"
	"log"

	"github.com/triepack/triepack/dialects"
)

func ExampleJSON() {
	pack, err := dialects.JSON()
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()

	text := []byte(`["a", 1e3]`)
	for t := range pack.Tokens(text) {
		fmt.Printf("%d:%d %s %s\n", t.Line, t.Column, pack.KindName(t.Kind), text[t.Start:t.End])
	}
	// Output:
	// 1:1 begin_array [
	// 1:2 string "a"
	// 1:5 value_separator ,
	// 1:7 number 1e3
	// 1:10 end_array ]
}

func ExampleNames() {
	fmt.Println(dialects.Names())
	// Output: [cpp css go go-semicolons html javascript json palaiologos postgres python rust shell typescript whitespace]
}
