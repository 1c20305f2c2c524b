package builder

import (
	"errors"
	"fmt"

	"github.com/triepack/triepack/builder/internal/keys"
)

// Duplicates says what one key with two different values means.
type Duplicates uint8

// The meanings of a key with two values. Under each, the key keeps its first
// spelling and its id, and an entry without a value changes nothing.
const (
	// DuplicatesError fails the build, and names both places.
	DuplicatesError = Duplicates(keys.Refuse)
	// DuplicatesFirst keeps the first value.
	DuplicatesFirst = Duplicates(keys.KeepFirst)
	// DuplicatesLast keeps the last value, so that a later list overrides an earlier one.
	DuplicatesLast = Duplicates(keys.KeepLast)
	// DuplicatesJoin keeps each value that is not empty once, in order, with commas between them.
	DuplicatesJoin = Duplicates(keys.Join)
)

func (b *Builder) checkDuplicates() error {
	switch d := b.options.Duplicates; {
	case d > DuplicatesJoin:
		return fmt.Errorf("unknown Duplicates %d", d)
	case d == DuplicatesJoin && b.dialect != nil:
		return errors.New("values can't be joined in a pack with a dialect, where a key's value is its one kind")
	}
	return nil
}
