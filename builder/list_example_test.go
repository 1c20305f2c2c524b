package builder_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/loader"
)

func ExampleBuilder_Notes() {
	const hosts = "127.0.0.1 localhost\n0.0.0.0 ads.example # banners\n"
	b := builder.New(builder.Options{})
	if err := b.AddList("hosts.txt", strings.NewReader(hosts), builder.ListOptions{}); err != nil {
		log.Fatal(err)
	}
	for _, note := range b.Notes() {
		fmt.Println(note)
	}
	// Output:
	// hosts.txt: read as a hosts file, without its addresses and 1 name such as localhost
	// the keys are names of hosts, so the pack's case is ascii; --case chooses another
}

func ExampleBuilder_AddTable() {
	rows := [][]string{
		{"Names in the news"},
		{"Name", "Kind"},
		{"jaguar", "cat"},
		{"jaguar", "car"},
	}
	b := builder.New(builder.Options{Duplicates: builder.DuplicatesJoin})
	if err := b.AddTable("names", rows, builder.ListOptions{Column: "name", ValueColumn: "kind"}); err != nil {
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
	value, _ := pack.AppendValue(nil, 0)
	fmt.Printf("%s: %s\n", pack.AppendKey(nil, 0), value)
	// Output: jaguar: cat,car
}
