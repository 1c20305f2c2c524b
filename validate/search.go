package validate

import (
	"fmt"
	"math/bits"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

func checkFilter(pack *section.Pack) error {
	return firstFault(pack, checkPrefilter, checkSearchAutomata)
}

func verifyFilter(pack *section.Pack) error {
	return firstFault(pack, verifyPrefilter, verifyBackward, verifyForward)
}

// checkPrefilter checks shapes alone: a prefilter's formulas stay in bounds whatever
// its tables hash.
func checkPrefilter(pack *section.Pack) error {
	filter := &pack.Filter
	if filter.Nibbles.Present() {
		if err := checkNibbles(pack, "filter.nibbles", &filter.Nibbles); err != nil {
			return err
		}
	}
	if filter.Present() && pack.Fold.Case == format.Unicode {
		if !filter.Capitals.Present() {
			return malformedScalar(pack, "fold", "mode", "a filter with capitals to go with Unicode folding", "one without")
		}
		if err := checkNibbles(pack, "filter.capitals", &filter.Capitals); err != nil {
			return err
		}
	}
	if !filter.Grams.Present() {
		return nil
	}
	return firstFault(pack, checkGrams, checkBloom)
}

func checkNibbles(pack *section.Pack, section string, nibbles *search.Nibbles) error {
	if err := checkLength(pack, section+".offsets", nibbles.Offsets, search.Probes); err != nil {
		return err
	}
	if err := checkBelow(pack, section+".offsets", nibbles.Offsets, search.ProbeSpan); err != nil {
		return err
	}
	return checkLength(pack, section+".buckets", nibbles.Buckets, search.Probes*search.ProbeBytes)
}

func checkGrams(pack *section.Pack) error {
	switch grams := &pack.Filter.Grams; {
	case grams.Width < 1 || grams.Width > search.MaxGramWidth:
		return malformedScalar(pack, "filter.grams", "width", "1 to 8", fmt.Sprint(grams.Width))
	case grams.Stride < 1 || grams.Stride > search.MaxGramStride:
		return malformedScalar(pack, "filter.grams", "stride", "1 or 2", fmt.Sprint(grams.Stride))
	case grams.Unpaired >= 1<<search.GramBuckets:
		return malformedScalar(pack, "filter.grams", "lone", "a set of four buckets", fmt.Sprint(grams.Unpaired))
	case len(grams.Entries) < 2 || bits.OnesCount(uint(len(grams.Entries))) != 1:
		return malformed(pack, "filter.grams.entries", grams.Entries, 0, "2 entries, or a higher power of two", fmt.Sprint(len(grams.Entries)))
	}
	return nil
}

func checkBloom(pack *section.Pack) error {
	bloom := &pack.Filter.Bloom
	switch {
	case len(bloom.Lengths) == 0:
		return malformed(pack, "filter.ladder.rungs", pack.Filter.Grams.Entries, 0, "a length to go with the grams", "none")
	case len(bloom.Words) == 0:
		return malformed(pack, "filter.ladder.words", bloom.Lengths, 0, "a word to go with the lengths", "none")
	}
	var previous uint8
	for i, length := range bloom.Lengths {
		if length <= previous || length > search.MaxPrefix {
			expected := fmt.Sprintf("a length above %d and up to %d", previous, search.MaxPrefix)
			return malformed(pack, "filter.ladder.rungs", bloom.Lengths, i, expected, fmt.Sprint(length))
		}
		previous = length
	}
	return nil
}

// verifyPrefilter proves that no key is ruled out, in any spelling or surroundings.
// It tests each key, so it holds for the choices of any builder.
func verifyPrefilter(pack *section.Pack) error {
	filter := &pack.Filter
	if !filter.Present() {
		return nil
	}
	mask := search.HashMaskFor(pack.Fold.Case)
	nibbles := newNibbleTest(&filter.Nibbles, pack.Fold.Case)
	for id := range pack.Keys.Len() {
		key := pack.Keys.Folded.At(id)
		inGrams := filter.Grams.Passes(key, mask)
		if inGrams && filter.Bloom.Holds(key, mask) || nibbles.passes(key) {
			continue
		}
		expected, found := fmt.Sprintf("bits that let key %d, %.40q, through", id, key), "bits that rule it out"
		switch {
		case inGrams:
			return malformed(pack, "filter.ladder.words", filter.Bloom.Words, 0, expected, found)
		case filter.Grams.Present() && (len(key) >= filter.Grams.Span() || !filter.Nibbles.Present()):
			return malformed(pack, "filter.grams.entries", filter.Grams.Entries, 0, expected, found)
		default:
			return malformed(pack, "filter.nibbles.buckets", filter.Nibbles.Buckets, 0, expected, found)
		}
	}
	return verifyCapitals(pack)
}

func verifyCapitals(pack *section.Pack) error {
	if pack.Fold.Case != format.Unicode {
		return nil
	}
	capitals := newNibbleTest(&pack.Filter.Capitals, format.Exact)
	for from := range pack.Fold.Changes {
		if from >= utf8.RuneSelf && !capitals.passes(utf8.AppendRune(nil, from)) {
			expected := fmt.Sprintf("bits that let %U through", from)
			return malformed(pack, "filter.capitals.buckets", capitals.Buckets, 0, expected, "bits that rule it out")
		}
	}
	return nil
}

type nibbleTest struct {
	*search.Nibbles
	folds bool
	// pastKey holds, by probe, the buckets that every byte allows.
	pastKey [search.Probes]uint8
}

func newNibbleTest(nibbles *search.Nibbles, mode format.Case) *nibbleTest {
	test := &nibbleTest{Nibbles: nibbles, folds: mode != format.Exact}
	for probe := range nibbles.Offsets {
		test.pastKey[probe] = 0xff
		for b := range 256 {
			test.pastKey[probe] &= nibbles.Allowed(probe, byte(b))
		}
	}
	return test
}

func (t *nibbleTest) passes(key []byte) bool {
	buckets := uint8(0xff)
	for probe, offset := range t.Offsets {
		if int(offset) >= len(key) {
			buckets &= t.pastKey[probe]
			continue
		}
		b := key[offset]
		buckets &= t.Allowed(probe, b)
		if t.folds && 'a' <= b && b <= 'z' {
			buckets &= t.Allowed(probe, b-'a'+'A')
		}
	}
	return t.Present() && buckets != 0
}
