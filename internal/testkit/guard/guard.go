// Package guard places test data flush against pages that allow no access, so
// that a read past either end faults.
package guard

// Region is memory between two guard pages.
type Region struct{ data []byte }

// AtStart copies data to the start of the region, and returns the copy.
func (r Region) AtStart(data []byte) []byte {
	placed := r.data[:len(data):len(data)]
	copy(placed, data)
	return placed
}

// AtEnd copies data to the end of the region, and returns the copy.
func (r Region) AtEnd(data []byte) []byte {
	placed := r.data[len(r.data)-len(data):]
	copy(placed, data)
	return placed
}
