package tables

import (
	"math/bits"

	"github.com/triepack/triepack/internal/flat"
)

// The limits of a Grams table.
const (
	MaxGramWidth  = 8
	MaxGramStride = 4
	// GramPadding follows the last slot, so that any slot can be read as 32 bits.
	GramPadding = MaxGramStride - 1
	// MaxGramBytes leaves a 32-bit hash enough bits to name each slot.
	MaxGramBytes = 1 << 28
)

// Grams is the first stage of the filter for many keys. A search hashes the
// Width bytes at every Stride-th position to a slot, which has one bit for each
// of the Stride places where a key that holds those bytes could start.
type Grams struct {
	Width, Stride         uint8
	LowFactor, HighFactor uint32
	Bits                  []byte
}

// Present reports whether the filter has this part.
func (g *Grams) Present() bool { return len(g.Bits) > 0 }

// Span returns the length of the shortest key that can be entered.
func (g *Grams) Span() int { return int(g.Width) + int(g.Stride) - 1 }

// Shift returns how far a hash moves right to become a slot.
func (g *Grams) Shift() int { return 32 - 3 - bits.TrailingZeros(uint(len(g.Bits)-GramPadding)) }

// Bit locates the bit which says that a key may have a gram at an offset below
// Stride. The gram is eight bytes of text, with its Ignored bits set.
func (g *Grams) Bit(gram uint64, offset int) (index int, mask byte) {
	slot := (uint32(gram)*g.LowFactor + uint32(gram>>32)*g.HighFactor) >> g.Shift()
	return int(slot>>3) + int(g.Stride) - 1 - offset, 0x80 >> (slot & 7)
}

// Has reports whether that bit is set.
func (g *Grams) Has(gram uint64, offset int) bool {
	index, mask := g.Bit(gram, offset)
	return g.Bits[index]&mask != 0
}

// Gram returns the gram that starts text, which has at least Width bytes.
func (g *Grams) Gram(text []byte, blur uint64) uint64 {
	return firstEight(text) | Ignored(int(g.Width), blur)
}

func readGrams(t flat.Table) Grams {
	return Grams{
		Width:      flat.Scalar[uint8](t, 0, "width"),
		Stride:     flat.Scalar[uint8](t, 1, "stride"),
		LowFactor:  flat.Scalar[uint32](t, 2, "low_factor"),
		HighFactor: flat.Scalar[uint32](t, 3, "high_factor"),
		Bits:       flat.Vector[byte](t, 4, "bits"),
	}
}
