// Package runs measures runs of bytes that belong to a set: white space, the
// rest of an identifier, the inside of a string or a comment.
//
// A vector kernel tests 16 or more bytes at once against any set of ASCII bytes, by two
// shuffles, one for each nibble; Hyperscan calls that Truffle. For the set [a-z], the text
// "if x" gives the mask 1101, and the first 0 says that the run has two bytes.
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
