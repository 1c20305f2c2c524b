package anatomy

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// Fact is one line of a description for people.
type Fact struct{ Name, Value string }

// Topic is some facts under one heading.
type Topic struct {
	Name  string
	Facts []Fact
}

// Topics returns what each section says of itself.
func Topics(p *section.Pack) []Topic {
	lexer := describeLexer(&p.Lexer)
	if skipped := SkippedKinds(&p.Lexer); len(skipped) > 0 {
		lexer = append(lexer, Fact{Name: "skipped", Value: strings.Join(skipped, ", ")})
	}
	if p.Lexer.WordSource != "" {
		lexer = append(lexer, Fact{Name: "word", Value: p.Lexer.WordSource})
	}
	return []Topic{
		{"keys", describeKeys(&p.Keys)},
		{"loose matching", describeLoose(p)},
		{"allow-list", describeAllowed(p)},
		{"trie", describeTrie(&p.Trie)},
		{"hash", describeHash(&p.Hash)},
		{"filter", describeFilter(&p.Filter)},
		{"lexer", append(lexer, describeLanes(&p.Lanes)...)},
		{"off the lanes", describeExits(p)},
	}
}

// Identity returns the facts that tell a pack from others, and how it would run here.
func Identity(p *section.Pack) []Fact {
	var kernels []string
	for _, kernel := range cpu.Available() {
		kernels = append(kernels, kernel.String())
	}
	size := show.Count(len(p.Bytes), "byte")
	if p.Keys.Len() > 0 {
		size += fmt.Sprintf(", %.1f bytes per key", BytesPerKey(p))
	}
	return []Fact{
		{Name: "name", Value: cmp.Or(p.Name, "(none)")},
		{Name: "format version", Value: fmt.Sprint(p.Header.Version)},
		{Name: "checksum", Value: Checksum(p)},
		{Name: "size", Value: size},
		{Name: "case", Value: describeCase(p)},
		{Name: "Unicode version", Value: p.UnicodeVersion},
		{Name: "kernel", Value: fmt.Sprintf("%v (this CPU has %s)", p.Kernel, strings.Join(kernels, ", "))},
	}
}

// Checksum returns a pack's checksum in hexadecimal.
func Checksum(p *section.Pack) string { return fmt.Sprintf("%016x", p.Header.Checksum) }

// BytesPerKey returns the file's size over its number of keys, or 0 without keys.
func BytesPerKey(p *section.Pack) float64 {
	if p.Keys.Len() == 0 {
		return 0
	}
	return float64(len(p.Bytes)) / float64(p.Keys.Len())
}
