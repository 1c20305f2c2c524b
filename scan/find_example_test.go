package scan_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// openCities stands for loader.Open on a pack that trie-pack made.
func openCities() *loader.Pack {
	b := builder.New(builder.Options{Case: format.ASCII})
	for _, city := range [][2]string{{"York", "YRK"}, {"New York", "NYC"}, {"Bath", "BTH"}} {
		if err := b.AddValue(city[0], city[1]); err != nil {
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

func ExamplePack_Find() {
	pack := openCities()
	defer pack.Close()

	text := []byte("a bathrobe from new york")
	for m := range pack.Find(text) {
		fmt.Println(pack.Key(m.Key), m.Start, m.End)
	}
	for m := range pack.Find(text, scan.WholeWords, scan.Overlapping) {
		fmt.Printf("%q\n", text[m.Start:m.End])
	}
	// Output:
	// Bath 2 6
	// New York 16 24
	// "new york"
	// "york"
}

func ExamplePack_Contains() {
	pack := openCities()
	defer pack.Close()

	text := []byte("Yorkshire")
	fmt.Println(pack.Contains(text), pack.Contains(text, scan.WholeWords))
	// Output: true false
}

func ExampleFinder() {
	pack := openCities()
	defer pack.Close()

	finder := pack.NewFinder([]byte("Bath, York, Bath"))
	batch := make([]scan.Match, 2)
	for n := finder.Fill(batch); n > 0; n = finder.Fill(batch) {
		fmt.Println(batch[:n])
	}
	// Output:
	// [{2 0 4} {0 6 10}]
	// [{2 12 16}]
}

func ExamplePack_FindReader() {
	pack := openCities()
	defer pack.Close()

	for m, err := range pack.FindReader(strings.NewReader("from BATH\nto York\n")) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%d:%d: %s\n", m.Line, m.Column, m.Text)
	}
	// Output:
	// 1:6: BATH
	// 2:4: York
}

func ExamplePack_Replace() {
	pack := openCities()
	defer pack.Close()

	text := []byte("Bath to New York")
	shout := func(dst []byte, _ int, match []byte) []byte { return append(dst, bytes.ToUpper(match)...) }
	fmt.Printf("%s\n", pack.Replace(nil, text, scan.WithValues()))
	fmt.Printf("%s\n", pack.Replace(nil, text, scan.WithFunc(shout)))
	// Output:
	// BTH to NYC
	// BATH to NEW YORK
}

func ExamplePack_ReplaceReader() {
	pack := openCities()
	defer pack.Close()

	in := strings.NewReader("a bathrobe from Bath\n")
	if err := pack.ReplaceReader(os.Stdout, in, scan.WithText("[city]"), scan.WholeWords); err != nil {
		fmt.Println(err)
	}
	// Output: a bathrobe from [city]
}
