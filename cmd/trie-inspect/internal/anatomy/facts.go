package anatomy

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/tables"
)

// Topic is some facts under one heading.
type Topic struct {
	Name  string
	Facts []tables.Fact
}

// Topics returns what each section says of itself.
func Topics(p *tables.Pack) []Topic {
	lexer := p.Lexer.Describe()
	if skipped := SkippedKinds(&p.Lexer); len(skipped) > 0 {
		lexer = append(lexer, tables.Fact{Name: "skipped", Value: strings.Join(skipped, ", ")})
	}
	if p.Lexer.WordSource != "" {
		lexer = append(lexer, tables.Fact{Name: "word", Value: p.Lexer.WordSource})
	}
	return []Topic{
		{"keys", p.Keys.Describe()},
		{"trie", p.Trie.Describe()},
		{"hash", p.Hash.Describe()},
		{"filter", p.Filter.Describe()},
		{"lexer", append(lexer, p.Lanes.Describe()...)},
	}
}

// Identity returns the facts that tell a pack from others, and how it would run here.
func Identity(p *tables.Pack) []tables.Fact {
	var kernels []string
	for _, kernel := range cpu.Available() {
		kernels = append(kernels, kernel.String())
	}
	size := show.Count(len(p.Bytes), "byte")
	if p.Keys.Len() > 0 {
		size += fmt.Sprintf(", %.1f bytes per key", BytesPerKey(p))
	}
	return []tables.Fact{
		{Name: "name", Value: cmp.Or(p.Name, "(none)")},
		{Name: "format version", Value: fmt.Sprint(p.Header.Version)},
		{Name: "checksum", Value: Checksum(p)},
		{Name: "size", Value: size},
		{Name: "case", Value: p.Fold.Case.String()},
		{Name: "Unicode version", Value: p.UnicodeVersion},
		{Name: "kernel", Value: fmt.Sprintf("%v (this CPU has %s)", p.Kernel, strings.Join(kernels, ", "))},
	}
}

// Checksum returns a pack's checksum in hexadecimal.
func Checksum(p *tables.Pack) string { return fmt.Sprintf("%016x", p.Header.Checksum) }

// BytesPerKey returns the file's size over its number of keys, or 0 without keys.
func BytesPerKey(p *tables.Pack) float64 {
	if p.Keys.Len() == 0 {
		return 0
	}
	return float64(len(p.Bytes)) / float64(p.Keys.Len())
}
