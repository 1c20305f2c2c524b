package docs_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// packOf builds what a recipe's trie-pack command does.
func packOf(list string, options builder.Options, allowed ...string) *loader.Pack {
	b := builder.New(options)
	if err := b.AddList("list.txt", strings.NewReader(list), builder.ListOptions{}); err != nil {
		log.Fatal(err)
	}
	for _, phrase := range allowed {
		if err := b.Allow(phrase); err != nil {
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

func Example_tokenize() {
	python, err := dialects.Python()
	if err != nil {
		log.Fatal(err)
	}
	src := []byte("if x:\n    y")
	for t := range python.Tokens(src) {
		fmt.Printf("%d:%d %s %q\n", t.Line, t.Column, python.KindName(t.Kind), src[t.Start:t.End])
	}
	// Output:
	// 1:1 keyword "if"
	// 1:4 identifier "x"
	// 1:5 operator ":"
	// 1:6 newline ""
	// 2:5 indent ""
	// 2:5 identifier "y"
	// 2:6 newline ""
	// 2:6 dedent ""
}

func Example_moderateChat() {
	pack := packOf("casino\n", builder.Options{Fold: format.FoldAll, Ignore: "[.*_]"}, "casino royale")
	defer pack.Close()

	for _, message := range []string{"best C.a.s.í.n.o", "Casino Royale tonight?"} {
		if pack.ContainsString(message, scan.WholeWords) {
			fmt.Println("held for review:", message)
		}
	}
	// Output: held for review: best C.a.s.í.n.o
}

func Example_blockDomains() {
	pack := packOf("ads.example\n", builder.Options{Case: format.ASCII})
	defer pack.Close()

	for _, host := range []string{"eu.ADS.example", "roads.example"} {
		if m, blocked := pack.LookupDomainString(host); blocked {
			fmt.Println(host, "is under", pack.Key(m.Key))
		}
	}
	// Output: eu.ADS.example is under ads.example
}

func Example_redactLogs() {
	pack := packOf("user42\n42-blue-token\n", builder.Options{})
	defer pack.Close()
	logs := strings.NewReader("id=user42-blue-token;\n")

	err := pack.ReplaceReader(os.Stdout, logs, scan.WithMergedText("[redacted]"))
	if err != nil {
		log.Panic(err)
	}
	// Output: id=[redacted];
}

func Example_correctSpelling() {
	pack := packOf("receive\nrelieve\n", builder.Options{})
	defer pack.Close()
	word := []byte("recieve") //nolint:misspell // It is the mistake to correct.

	for m := range pack.LookupFuzzy(word, 2) {
		fmt.Println("did you mean", pack.Key(m.Key))
		break // the greater distances are then never searched
	}
	// Output: did you mean receive
}

func Example_buildInProcess() {
	keywords := []string{"he", "she", "hers"}

	b := builder.New(builder.Options{})
	for _, keyword := range keywords {
		if err := b.Add(keyword); err != nil {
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

	for m := range pack.FindString("ushers", scan.Overlapping) {
		fmt.Println(keywords[m.Key], m.Start, m.End)
	}
	// Output:
	// she 1 4
	// he 2 4
	// hers 2 6
}
