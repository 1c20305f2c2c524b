package scan_test

import (
	"fmt"
	"log"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// openKeys stands for loader.Open on a list that trie-pack made.
func openKeys(keys ...string) *loader.Pack {
	b := builder.New(builder.Options{Case: format.ASCII})
	for _, key := range keys {
		if err := b.Add(key); err != nil {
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
	return pack
}

func ExamplePack_Prefixes() {
	pack := openKeys("/api/v2/", "/", "/api/", "/static/")
	defer pack.Close()

	for prefix := range pack.Prefixes([]byte("/api/v2/users")) {
		fmt.Println(pack.Key(prefix.Key), prefix.End)
	}
	// Output:
	// / 1
	// /api/ 5
	// /api/v2/ 8
}

func ExamplePack_LookupDomain() {
	pack := openKeys("t.example", "ads.t.example")
	defer pack.Close()

	for _, host := range []string{"www.T.example.", "x.ads.t.example", "not.example"} {
		if m, ok := pack.LookupDomain([]byte(host)); ok {
			fmt.Println(host, "is under", pack.Key(m.Key))
		}
	}
	// Output:
	// www.T.example. is under t.example
	// x.ads.t.example is under ads.t.example
}

func ExamplePack_LookupFuzzy() {
	pack := openKeys("deceive", "relieve", "receive", "recipe")
	defer pack.Close()

	for m := range pack.LookupFuzzy([]byte("recieve"), 2) { //nolint:misspell // That is the point.
		fmt.Println(m.Distance, pack.Key(m.Key))
	}
	// Output:
	// 1 relieve
	// 1 receive
	// 2 deceive
	// 2 recipe
}

func ExampleWithMergedText() {
	pack := openKeys("user42", "42-blue-token")
	defer pack.Close()

	text := []byte("id=user42-blue-token;")
	fmt.Printf("%s\n", pack.Replace(nil, text, scan.WithText("[x]")))
	fmt.Printf("%s\n", pack.Replace(nil, text, scan.WithMergedText("[x]")))
	// Output:
	// id=[x]-blue-token;
	// id=[x];
}

func ExampleWithMask() {
	pack := openKeys("casino", "赌博")
	defer pack.Close()

	fmt.Printf("%s\n", pack.Replace(nil, []byte("a Casino, 赌博"), scan.WithMask('*')))
	// Output: a ******, **
}

func ExampleWithTemplate() {
	pack := openCities()
	defer pack.Close()

	link, err := scan.WithTemplate("[{text}](/city/{value})")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s\n", pack.Replace(nil, []byte("off to new york"), link))
	// Output: off to [new york](/city/NYC)
}

func ExampleReplacement_KeepCase() {
	pack := openKeys("colour")
	defer pack.Close()

	fmt.Printf("%s\n", pack.Replace(nil, []byte("Colour COLOUR colour"), scan.WithText("color").KeepCase()))
	// Output: Color COLOR color
}
