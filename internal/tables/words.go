package tables

import "github.com/triepack/triepack/internal/flat"

// Range is the code points from Low to High, both included.
type Range struct{ Low, High uint32 }

// Ranges is a class of characters, as ascending ranges that do not overlap.
type Ranges []Range

// Contains reports whether r is in the class.
func (c Ranges) Contains(r rune) bool {
	for len(c) > 0 {
		middle := len(c) / 2
		switch {
		case uint32(r) < c[middle].Low:
			c = c[:middle]
		case uint32(r) > c[middle].High:
			c = c[middle+1:]
		default:
			return true
		}
	}
	return false
}

// Words says what a whole-word search takes for a word.
type Words struct {
	Chars Ranges
	// Solo characters have a boundary on both sides. A pack with a class of its
	// own has none.
	Solo Ranges
}

func readWords(t flat.Table) Words {
	return Words{
		Chars: flat.Vector[Range](t, 0, "chars"),
		Solo:  flat.Vector[Range](t, 1, "solo"),
	}
}
