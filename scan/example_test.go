package scan_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/loader"
)

func openGo() *loader.Pack {
	pack, err := dialects.Open("go")
	if err != nil {
		log.Fatal(err)
	}
	return pack
}

func ExamplePack_Tokens() {
	pack := openGo()
	defer pack.Close()

	src := []byte("return größe +\n\t1")
	for t := range pack.Tokens(src) {
		fmt.Printf("%d:%d %s %s\n", t.Line, t.Column, pack.KindName(t.Kind), src[t.Start:t.End])
	}
	// Output:
	// 1:1 keyword return
	// 1:8 identifier größe
	// 1:14 operator +
	// 2:2 int 1
}

func ExamplePack_TokensReader() {
	pack := openGo()
	defer pack.Close()

	comment, _ := pack.KindByName("comment")
	for t, err := range pack.TokensReader(strings.NewReader("x++ // one\ny-- /* two */")) {
		if err != nil {
			fmt.Println(err)
		} else if t.Kind == comment {
			fmt.Printf("%d: %s\n", t.Line, t.Text)
		}
	}
	// Output:
	// 1: // one
	// 2: /* two */
}

func ExamplePack_LongestPrefix() {
	pack := openGo()
	defer pack.Close()

	if prefix, ok := pack.LongestPrefix([]byte("<<= 2")); ok {
		fmt.Println(pack.Key(prefix.Key), prefix.End)
	}
	// Output: <<= 3
}

func ExamplePack_KeysWithPrefix() {
	pack := openGo()
	defer pack.Close()

	for id := range pack.KeysWithPrefix([]byte("con")) {
		fmt.Println(pack.Key(id))
	}
	// Output:
	// const
	// continue
}
