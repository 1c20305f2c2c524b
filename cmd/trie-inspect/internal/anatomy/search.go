package anatomy

import (
	"fmt"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/search"
)

func describeFilter(f *search.Filter) []Fact {
	if !f.Present() && !f.Backward.Present() {
		return []Fact{{"tables", "none, so a search tries the trie at every position"}}
	}
	var facts []Fact
	if f.Nibbles.Present() {
		facts = append(facts, Fact{"nibbles", fmt.Sprintf("bytes at offsets %v", f.Nibbles.Offsets)})
	}
	if grams := &f.Grams; grams.Present() {
		facts = append(facts,
			Fact{"grams", fmt.Sprintf("width %d, stride %d, in %d bytes", grams.Width, grams.Stride, len(grams.Entries))},
			Fact{"ladder", fmt.Sprintf("a Bloom filter of prefix lengths %v, in %d bytes", f.Bloom.Lengths, 4*len(f.Bloom.Words))})
	}
	if a := &f.Backward; a.Present() {
		facts = append(facts, Fact{"backward", describeAutomaton(a, 0)})
	}
	if links := &f.Links; len(links.Shorter) > 0 {
		size := 4 * (len(links.Shorter) + len(links.ShorterWord) + len(links.First) + len(links.FirstWord))
		facts = append(facts, Fact{"links", fmt.Sprintf("from each key to its prefixes, in %d bytes", size)})
	}
	if a := &f.Forward; a.Present() {
		facts = append(facts, Fact{"forward", describeAutomaton(&a.Automaton, len(flat.Bytes(a.Progress)))})
	}
	return facts
}

func describeAutomaton(a *search.Automaton, furtherBytes int) string {
	form := fmt.Sprintf("a double array of %d units", len(a.Units))
	if a.HasTable() {
		form = fmt.Sprintf("a full table of %d states", len(a.Outputs))
	}
	size := len(a.Classes) + 2*len(a.Table) + 8*len(a.Units) + 4*len(a.Outputs) + furtherBytes
	return fmt.Sprintf("Aho-Corasick, as %s for %d byte classes, in %d bytes", form, a.ClassCount(), size)
}
