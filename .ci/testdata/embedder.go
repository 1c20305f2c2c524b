// Command embedder stands for a user's program: it embeds a pack and lexes with it.
package main

import (
	_ "embed"
	"fmt"
	"log"

	"github.com/triepack/triepack/loader"
)

//go:embed go.trie
var data []byte

func main() {
	pack, err := loader.FromBytes(data)
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()
	text := []byte("if é\n<= 42")
	for t := range pack.Tokens(text) {
		fmt.Printf("%d:%d %s %s\n", t.Line, t.Column, pack.KindName(t.Kind), text[t.Start:t.End])
	}
}
