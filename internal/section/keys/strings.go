package keys

import "github.com/triepack/triepack/internal/flat"

// Strings is a pool of strings. Its zero value is empty.
type Strings struct {
	Text    []byte
	Offsets []uint32
}

// StringsOf pools the given strings.
func StringsOf(items ...string) Strings {
	var pool Strings
	for _, item := range items {
		pool.Append(flat.StringBytes(item))
	}
	return pool
}

// Len returns the number of strings.
func (s *Strings) Len() int { return max(len(s.Offsets)-1, 0) }

// At returns string i, as a slice of the pool.
func (s *Strings) At(i int) []byte { return s.Text[s.Offsets[i]:s.Offsets[i+1]] }

// Append adds a string. The caller keeps the pool under 4 GiB.
func (s *Strings) Append(item []byte) {
	if len(s.Offsets) == 0 {
		s.Offsets = append(s.Offsets, 0)
	}
	s.Text = append(s.Text, item...)
	s.Offsets = append(s.Offsets, uint32(len(s.Text)))
}

// ReadStrings views a pool.
func ReadStrings(t flat.Table) Strings {
	return Strings{
		Text:    t.String(0, "text"),
		Offsets: flat.Vector[uint32](t, 1, "offsets"),
	}
}
