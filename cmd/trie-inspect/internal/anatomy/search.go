package anatomy

import (
	"fmt"

	"github.com/triepack/triepack/internal/section/search"
)

func describeFilter(f *search.Filter) []Fact {
	if !f.Present() {
		return nil
	}
	var facts []Fact
	if f.Nibbles.Present() {
		facts = append(facts, Fact{"nibbles", fmt.Sprintf("bytes at offsets %v", f.Nibbles.Offsets)})
	}
	if grams := &f.Grams; grams.Present() {
		facts = append(facts,
			Fact{"grams", fmt.Sprintf("width %d, stride %d, in %d bytes", grams.Width, grams.Stride, len(grams.Entries))},
			Fact{"ladder", fmt.Sprintf("prefix lengths %v, in %d bytes", f.Bloom.Lengths, 4*len(f.Bloom.Words))})
	}
	return facts
}
