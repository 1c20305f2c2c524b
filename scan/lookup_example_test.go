package scan_test

import (
	"fmt"
	"log"

	"github.com/triepack/triepack/dialects"
)

func ExamplePack_Lookup() {
	pack, err := dialects.Open("postgres") // Its keywords match in any case.
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()

	if id, ok := pack.Lookup([]byte("SELECT")); ok {
		fmt.Println(pack.Key(id))
	}
	fmt.Println(pack.LookupString("selected"))
	// Output:
	// select
	// -1 false
}

func ExamplePack_LookupBatch() {
	pack, err := dialects.Open("go")
	if err != nil {
		log.Fatal(err)
	}
	defer pack.Close()

	words := [][]byte{[]byte("func"), []byte("main"), []byte("return")}
	ids := make([]int, len(words))
	fmt.Println(pack.LookupBatch(ids, words), "keywords")
	for i, id := range ids {
		fmt.Printf("%s %v\n", words[i], id >= 0)
	}
	// Output:
	// 2 keywords
	// func true
	// main false
	// return true
}
