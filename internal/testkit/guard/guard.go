// Package guard places test data flush against pages that allow no access, so
// that a read past either end faults.
package guard

import (
	"testing"
	"unsafe"

	"github.com/triepack/triepack/internal/flat"
)

// Copy returns a copy of elements that ends at a guard page, with no capacity to
// spare. They must hold no pointers, since the collector does not look there.
func Copy[T comparable](tb testing.TB, elements []T) []T {
	tb.Helper()
	data := flat.Bytes(elements)
	placed := New(tb, len(data)).AtEnd(data)
	// A type's size is a multiple of its alignment, and a page's end suits any.
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(placed))), len(elements))
}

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
