// Package runs measures runs of bytes that belong to a set: white space, the
// rest of an identifier, the inside of a string or a comment.
package runs

import (
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// mostPerCall keeps a call short, because assembly cannot be preempted.
const mostPerCall = 64 << 10

// Length returns how many bytes at the start of text are in the set.
func Length(kernel cpu.Kernel, set *lexer.RunSet, text []byte) int {
	n := 0
	for {
		// A kernel reads whole vectors that lie within its text, and no more.
		passed := vectorLength(kernel, set, text[n:][:min(len(text)-n, mostPerCall)])
		if n += passed; passed < mostPerCall {
			break
		}
	}
	for n < len(text) && set.Has(text[n]) {
		n++
	}
	return n
}
