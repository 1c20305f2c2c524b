// Package scan looks up, searches and tokenizes text with a pack.
//
// Get a [Pack] from package loader. Scanned text may be any bytes. Spans are
// half-open byte offsets into that text. Lines and columns count from 1: LF ends
// a line, each code point or invalid byte takes a column, and a byte order mark
// that starts the text takes none.
//
// The environment variable TRIEPACK_KERNEL (portable, sse, avx2, avx512 or neon)
// forces the kernel of each pack opened while it is set. The build tag purego
// leaves all assembly out. Every kernel gives the same results.
package scan

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
)

// Pack is a validated pack. It is immutable and safe for any number of
// goroutines, and nothing that it returns points into the pack's bytes. Using
// it after its loader has closed it panics.
type Pack handle.Handle

// tables returns the pack's tables. Their bytes may be unmapped once they are
// unreachable, so a caller that reads them ends with runtime.KeepAlive.
func (p *Pack) tables() *section.Pack { return (*handle.Handle)(p).Tables() }

// Name returns the name of the pack's dialect, or "" for a list.
func (p *Pack) Name() string { return p.tables().Name }

// Case returns which spellings of a key count as that key.
func (p *Pack) Case() format.Case { return p.tables().Fold.Mode() }

// Checksum returns the checksum of the pack's file, which tells its versions apart.
func (p *Pack) Checksum() uint64 { return p.tables().Header.Checksum }
