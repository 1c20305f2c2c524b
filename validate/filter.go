package validate

import (
	"fmt"
	"math/bits"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/tables"
)

// checkFilter checks shapes alone: a filter's formulas stay in bounds whatever
// its tables hold.
func checkFilter(pack *tables.Pack) error {
	return firstFault(pack, checkNibbles, checkGrams, checkLadder)
}

func checkNibbles(pack *tables.Pack) error {
	nibbles := &pack.Filter.Nibbles
	if !nibbles.Present() {
		return nil
	}
	if err := checkLength(pack, "filter.nibbles.offsets", nibbles.Offsets, tables.Probes); err != nil {
		return err
	}
	if err := checkBelow(pack, "filter.nibbles.offsets", nibbles.Offsets, tables.ProbeSpan); err != nil {
		return err
	}
	return checkLength(pack, "filter.nibbles.buckets", nibbles.Buckets, tables.Probes*tables.ProbeBytes)
}

func checkGrams(pack *tables.Pack) error {
	grams := &pack.Filter.Grams
	size := len(grams.Bits) - tables.GramPadding
	switch {
	case !grams.Present():
		return nil
	case grams.Width < 1 || grams.Width > tables.MaxGramWidth:
		return malformedScalar(pack, "filter.grams", "width", "1 to 8", fmt.Sprint(grams.Width))
	case bits.OnesCount8(grams.Stride) != 1 || grams.Stride > tables.MaxGramStride:
		return malformedScalar(pack, "filter.grams", "stride", "1, 2 or 4", fmt.Sprint(grams.Stride))
	case size < 1 || size > tables.MaxGramBytes || bits.OnesCount(uint(size)) != 1:
		expected := fmt.Sprintf("%d bytes more than a power of two up to %d", tables.GramPadding, tables.MaxGramBytes)
		return malformed(pack, "filter.grams.bits", grams.Bits, 0, expected, fmt.Sprint(len(grams.Bits)))
	}
	return nil
}

func checkLadder(pack *tables.Pack) error {
	ladder := &pack.Filter.Ladder
	switch {
	case !pack.Filter.Grams.Present():
		return nil
	case len(ladder.Rungs) == 0:
		return malformed(pack, "filter.ladder.rungs", pack.Filter.Grams.Bits, 0, "a rung to go with the grams", "none")
	case len(ladder.Words) == 0:
		return malformed(pack, "filter.ladder.words", ladder.Rungs, 0, "a word to go with the rungs", "none")
	}
	var previous uint8
	for i, rung := range ladder.Rungs {
		if rung <= previous || rung > tables.MaxRung {
			expected := fmt.Sprintf("a length above %d and up to %d", previous, tables.MaxRung)
			return malformed(pack, "filter.ladder.rungs", ladder.Rungs, i, expected, fmt.Sprint(rung))
		}
		previous = rung
	}
	return nil
}

// verifyFilter proves that no key is ruled out, in any spelling or surroundings.
// It tests each key, so it holds for the choices of any builder.
func verifyFilter(pack *tables.Pack) error {
	filter := &pack.Filter
	if !filter.Present() {
		return nil
	}
	blur := tables.Blur(pack.Fold.Case)
	nibbles := newNibbleTest(&filter.Nibbles, pack.Fold.Case)
	for id := range pack.Keys.Len() {
		key := pack.Keys.Folded.At(id)
		inGrams := passesGrams(&filter.Grams, key, blur)
		if inGrams && filter.Ladder.Passes(key, blur) || nibbles.passes(key) {
			continue
		}
		expected, found := fmt.Sprintf("bits that let key %d, %.40q, through", id, key), "bits that rule it out"
		switch {
		case inGrams:
			return malformed(pack, "filter.ladder.words", filter.Ladder.Words, 0, expected, found)
		case filter.Grams.Present() && (len(key) >= filter.Grams.Span() || !filter.Nibbles.Present()):
			return malformed(pack, "filter.grams.bits", filter.Grams.Bits, 0, expected, found)
		default:
			return malformed(pack, "filter.nibbles.buckets", filter.Nibbles.Buckets, 0, expected, found)
		}
	}
	return nil
}

func passesGrams(grams *tables.Grams, key []byte, blur uint64) bool {
	if !grams.Present() || len(key) < grams.Span() {
		return false
	}
	for offset := range int(grams.Stride) {
		if !grams.Has(grams.Gram(key[offset:], blur), offset) {
			return false
		}
	}
	return true
}

type nibbleTest struct {
	*tables.Nibbles
	folds bool
	// pastKey holds, by probe, the buckets that every byte allows.
	pastKey [tables.Probes]uint8
}

func newNibbleTest(nibbles *tables.Nibbles, mode format.Case) *nibbleTest {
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
