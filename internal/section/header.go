package section

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
)

// Identifier stands at offset 4 of every pack.
const Identifier = "TRIE"

const (
	identifierOffset = 4
	headerSlot       = 0
	featureNamesSlot = 1

	// Offsets within Header.
	featuresOffset = 8
	lengthOffset   = 16
	versionOffset  = 20

	// The root table comes first, so every pack has its header this early.
	headerReach = 256
)

// ErrBigEndian refuses a host that could not use a pack's vectors in place.
var ErrBigEndian = errors.New("triepack does not support big-endian hosts")

// Header says what a reader needs to know before it trusts the rest.
type Header struct {
	Checksum uint64
	Features Features
	Length   uint32
	Version  uint32
}

// Seal writes the length and checksum of data into its header. It reports
// whether data has a header to write to.
func Seal(data []byte) bool {
	aligned := flat.Aligned(data)
	_, at, err := findHeader(aligned)
	if err != nil {
		return false
	}
	binary.LittleEndian.PutUint32(data[at+lengthOffset:], uint32(len(data)))
	binary.LittleEndian.PutUint64(data[at:], digestOf(data, at).Sum64())
	return true
}

func refuse(reason error, offset int, expected, found string) error {
	return &format.Error{Reason: reason, Section: "header", Offset: offset, Expected: expected, Found: found}
}

// findHeader returns the header and its offset.
func findHeader(data []byte) (Header, int, error) {
	if !flat.LittleEndian() {
		return Header{}, 0, ErrBigEndian
	}
	expected := fmt.Sprintf("the identifier %q", Identifier)
	if len(data) < identifierOffset+len(Identifier) {
		return Header{}, 0, refuse(format.ErrNotPack, 0, expected, fmt.Sprintf("a file of %d bytes", len(data)))
	}
	if found := data[identifierOffset:][:len(Identifier)]; string(found) != Identifier {
		return Header{}, 0, refuse(format.ErrNotPack, identifierOffset, expected, fmt.Sprintf("%q", found))
	}
	reader := flat.NewReader(data, false)
	root := reader.Root()
	header := flat.Struct[Header](root, headerSlot, "header")
	switch {
	case header != nil:
		return header[0], flat.OffsetOf(data, header, 0), nil
	case len(data) < headerReach:
		return Header{}, 0, refuse(format.ErrTruncated, len(data), "a whole header", "the end of the file")
	case reader.Err() != nil:
		return Header{}, 0, reader.Err()
	}
	return Header{}, 0, refuse(format.ErrMalformed, root.Offset(), "a header", "none")
}
