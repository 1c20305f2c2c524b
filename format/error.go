package format

import (
	"errors"
	"fmt"
)

// The reasons why bytes are refused as a pack. Test for them with [errors.Is].
var (
	// ErrNotPack means that the bytes lack a pack's identifier.
	ErrNotPack = errors.New("not a pack")
	// ErrTruncated means that the pack's end is missing.
	ErrTruncated = errors.New("truncated pack")
	// ErrChecksum means that the bytes changed after they were written.
	ErrChecksum = errors.New("wrong checksum")
	// ErrNewer means that the pack needs a later format version or a feature
	// that this release lacks.
	ErrNewer = errors.New("pack needs a newer triepack")
	// ErrMalformed means that the pack breaks a rule of the format.
	ErrMalformed = errors.New("malformed pack")
)

// Error says why and where a pack was refused. Get it with [errors.As].
type Error struct {
	Reason   error  // one of this package's Err values
	Section  string // the table or field, such as "trie.nodes"
	Offset   int    // of the first bad byte, from the start of the file
	Expected string
	Found    string
}

// Error describes the fault in one line.
func (e *Error) Error() string {
	return fmt.Sprintf("%v: %s at offset %d: expected %s, found %s", e.Reason, e.Section, e.Offset, e.Expected, e.Found)
}

// Unwrap returns the Reason.
func (e *Error) Unwrap() error { return e.Reason }
