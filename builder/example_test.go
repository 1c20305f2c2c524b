package builder_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
)

func Example() {
	b := builder.New(builder.Options{Case: format.ASCII})
	for _, method := range []string{"GET", "PUT", "POST"} {
		if err := b.Add(method); err != nil {
			log.Fatal(err)
		}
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
	fmt.Println(pack.LookupString("post"))
	// Output: 2 true
}

func ExampleBuilder_AddList() {
	const table = `Style guide, second edition

Avoid;Prefer;Reason
utilize;use;shorter
in order to;to;shorter
utilize;use;plainer
`
	b := builder.New(builder.Options{})
	err := b.AddList("style.csv", strings.NewReader(table), builder.ListOptions{Column: "avoid", ValueColumn: "prefer"})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := b.Build(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(b.Warnings())
	// Output: [merged 1 repeated key: "utilize" at style.csv:6 repeats "utilize" at style.csv:4]
}

func ExampleBuilder_WriteFile() {
	path := filepath.Join(os.TempDir(), fmt.Sprintf("status-%d.trie", os.Getpid()))
	b := builder.New(builder.Options{})
	if err := b.AddValue("Not Found", "404"); err != nil {
		log.Fatal(err)
	}
	if err := b.WriteFile(path); err != nil {
		log.Fatal(err)
	}

	pack, err := loader.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer os.Remove(path)
	defer pack.Close()
	fmt.Println(pack.IntValue(0))
	// Output: 404 true
}
