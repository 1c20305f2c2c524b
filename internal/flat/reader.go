// Package flat verifies a FlatBuffer while it reads it, which the FlatBuffers
// library for Go does not do. Vectors come out as slices of the buffer.
//
// The first fault sticks to the Reader and a faulty field reads as absent, so a
// caller reads all it can and then asks for the error once.
package flat

import (
	"encoding/binary"
	"fmt"

	"github.com/triepack/triepack/format"
)

// Field is a piece of the file, as a recording Reader saw it.
type Field struct {
	Section string // the table's path, such as "keys.spelled"
	Name    string
	Offset  int
	Size    int                // in bytes
	Count   int                // elements; 1 for a scalar or a struct
	Item    func(i int) string // element i as text
}

// Reader reads one buffer.
type Reader struct {
	data   []byte
	err    error
	record bool
	fields []Field
}

// NewReader reads data, which must come from [Aligned]. With record set, it
// keeps a list of the fields that it reads.
func NewReader(data []byte, record bool) *Reader {
	return &Reader{data: data[:len(data):len(data)], record: record}
}

// Err returns the first fault, a *format.Error.
func (r *Reader) Err() error { return r.err }

// Fields returns the recorded fields, in the order of reading.
func (r *Reader) Fields() []Field { return r.fields }

// Root returns the root table.
func (r *Reader) Root() Table {
	if !r.holds("root", 0, 0, 4, 4) {
		return Table{reader: r}
	}
	return r.table("", 0)
}

func (r *Reader) fail(section string, offset int, expected, found string) {
	if r.err == nil {
		r.err = &format.Error{Reason: format.ErrMalformed, Section: section, Offset: offset, Expected: expected, Found: found}
	}
}

// holds checks that size bytes at start lie in the buffer and are aligned.
// It blames the bytes at from, which pointed there. Sums are 64 bits wide so
// that they cannot wrap.
func (r *Reader) holds(section string, from int, start, size int64, align int) bool {
	if start < 0 || start+size > int64(len(r.data)) {
		r.fail(section, from, fmt.Sprintf("a range within the file's %d bytes", len(r.data)), fmt.Sprintf("%d bytes at %d", size, start))
		return false
	}
	if start%int64(align) != 0 {
		r.fail(section, from, fmt.Sprintf("a target aligned to %d bytes", align), fmt.Sprintf("offset %d", start))
		return false
	}
	return true
}

func (r *Reader) uint16(at int) int { return int(binary.LittleEndian.Uint16(r.data[at:])) }

func (r *Reader) uint32(at int) uint32 { return binary.LittleEndian.Uint32(r.data[at:]) }

// follow returns the target of the offset at from, with four bytes to read there.
func (r *Reader) follow(section string, from int) (int, bool) {
	if r.uint32(from) == 0 {
		r.fail(section, from, "an offset above 0", "0")
		return 0, false
	}
	target := int64(from) + int64(r.uint32(from))
	return int(target), r.holds(section, from, target, 4, 4)
}

// table verifies the table that the offset at from points to, and its vtable.
func (r *Reader) table(path string, from int) Table {
	absent, section := Table{reader: r, path: path}, path
	if section == "" {
		section = "root"
	}
	start, ok := r.follow(section, from)
	if !ok {
		return absent
	}
	vtable := int64(start) - int64(int32(r.uint32(start)))
	if !r.holds(section, start, vtable, 4, 2) {
		return absent
	}
	vtableSize, size := r.uint16(int(vtable)), r.uint16(int(vtable)+2)
	if vtableSize < 4 || vtableSize%2 != 0 {
		r.fail(section, int(vtable), "an even vtable size of at least 4", fmt.Sprint(vtableSize))
		return absent
	}
	if !r.holds(section, int(vtable), vtable, int64(vtableSize), 2) {
		return absent
	}
	if !r.holds(section, int(vtable)+2, int64(start), int64(size), 4) {
		return absent
	}
	return Table{reader: r, path: path, start: start, vtable: int(vtable), slots: (vtableSize - 4) / 2}
}
