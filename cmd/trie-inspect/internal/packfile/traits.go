package packfile

import (
	"runtime"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan"
)

// tablesOf returns a pack's tables. End their use with runtime.KeepAlive.
func tablesOf(pack *scan.Pack) *section.Pack { return (*handle.Handle)(pack).Tables() }

// HasValues reports whether any key has a value.
func HasValues(pack *scan.Pack) bool {
	t := tablesOf(pack)
	defer runtime.KeepAlive(t)
	return slices.ContainsFunc(t.Keys.HasValue, func(bits byte) bool { return bits != 0 })
}

// HasKeysBeyondASCII reports whether any key has a character that is not ASCII.
func HasKeysBeyondASCII(pack *scan.Pack) bool {
	t := tablesOf(pack)
	defer runtime.KeepAlive(t)
	return slices.ContainsFunc(t.Keys.Spelled.Text, func(b byte) bool { return b >= utf8.RuneSelf })
}
