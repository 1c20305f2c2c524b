// Package grep selects and prints lines as GNU grep -F does.
//
// A text is searched in pieces, on all cores. A worker finds the selected lines
// of its piece (select.go). All that depends on earlier lines, such as line
// numbers, context and the limit of -m, is done as the pieces are delivered in
// order (file.go, print.go).
package grep

import (
	"sync"
	"sync/atomic"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
)

// A Report says what is printed of a file.
type Report uint8

// The reports.
const (
	Lines      Report = iota // the selected lines
	Count                    // their number
	NameIfAny                // the file's name, if a line is selected
	NameIfNone               // the file's name, if none is
	StatusOnly               // nothing
)

// Options are grep's flags.
type Options struct {
	Report Report

	Invert, WholeWords, WholeLines bool
	// MaxLines ends a file's search after so many selected lines.
	MaxLines int64
	// BinaryAsText takes NUL for an ordinary character.
	BinaryAsText bool

	FileNames, LineNumbers, ByteOffsets, OnlyMatches bool
	// Before and After count lines of context. Separators parts the groups.
	Before, After int
	Separators    bool
	// Palette is nil for no colour.
	Palette *Palette
	// Terminal makes control characters visible, and prints results at once.
	Terminal bool
}

// showsMatches reports whether the output depends on where in a line the matches are.
func (o *Options) showsMatches() bool {
	return o.Report == Lines && (o.OnlyMatches || o.Palette != nil)
}

// needsOneLine reports whether a file's first selected line settles its report.
func (o *Options) needsOneLine() bool { return o.Report != Lines && o.Report != Count }

// A Grep is one run of the command. Its methods are safe on several goroutines.
type Grep struct {
	Options
	Keys Keys
	// OnSelect is called once for each file with a selected line, before the line is printed.
	OnSelect func()

	pool  pieces.Pool[found]
	files sync.Pool

	latest atomic.Pointer[traits]
}
