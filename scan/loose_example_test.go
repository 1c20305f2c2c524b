package scan_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
)

func Example_looseMatching() {
	b := builder.New(builder.Options{Fold: format.FoldAll, Ignore: "[.*]"})
	if err := errors.Join(b.Add("casino"), b.Add("sex"), b.Equate("a@4"), b.Allow("Sussex")); err != nil {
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

	text := []byte("A ＣＡＳＩＮＯ or c@.sinó in Sussex")
	for m := range pack.Find(text) {
		fmt.Printf("%s: %s\n", pack.Key(m.Key), text[m.Start:m.End])
	}
	fmt.Println(pack.Fold())
	// Output:
	// casino: ＣＡＳＩＮＯ
	// casino: c@.sinó
	// forms,accents,case,spaces,invisible
}
