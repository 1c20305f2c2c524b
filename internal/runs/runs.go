// Package runs measures runs of bytes that belong to a set: white space, the
// rest of an identifier, the inside of a string or a comment.
package runs

import (
	"github.com/triepack/triepack/internal/cpu"
	"github.com/triepack/triepack/internal/tables"
)

// Length returns how many bytes at the start of text are in the set.
func Length(kernel cpu.Kernel, set *tables.RunSet, text []byte) int {
	n := vectorLength(kernel, set, text)
	for n < len(text) && set.Has(text[n]) {
		n++
	}
	return n
}
