package flat

import "fmt"

// Table is a verified table, or an absent one whose fields are all absent.
// A field's slot is its place in the schema, from 0.
type Table struct {
	reader *Reader
	path   string
	start  int
	vtable int
	slots  int
}

// Present reports whether the table is in the file.
func (t Table) Present() bool { return t.start != 0 }

// Offset returns where the table starts.
func (t Table) Offset() int { return t.start }

// Table returns an optional table.
func (t Table) Table(slot int, name string) Table {
	path := t.pathTo(name)
	at, ok := t.field(slot, name, 4, 4)
	if !ok {
		return Table{reader: t.reader, path: path}
	}
	return t.reader.table(path, at)
}

// Required returns a table whose absence is a fault.
func (t Table) Required(slot int, name string) Table {
	child := t.Table(slot, name)
	if !child.Present() {
		t.reader.fail(child.path, t.start, "a required table", "none")
	}
	return child
}

// String returns the bytes of a string, without its closing NUL.
func (t Table) String(slot int, name string) []byte {
	text, start := t.vector(slot, name, 1, 1)
	if start == 0 {
		return nil
	}
	r, end := t.reader, start+len(text)
	if end == len(r.data) || r.data[end] != 0 {
		r.fail(t.pathTo(name), start-4, "a string that ends in NUL", "none")
		return nil
	}
	if r.record {
		t.note(name, start, len(text), 1, func(int) string { return fmt.Sprintf("%q", text) })
	}
	return text
}

// Scalar returns an integer or a struct of integers, or zero if it is absent.
func Scalar[T comparable](t Table, slot int, name string) (value T) {
	if stored := Struct[T](t, slot, name); len(stored) == 1 {
		return stored[0]
	}
	return value
}

// Struct is [Scalar] in place: a slice of one element, or nil if it is absent.
func Struct[T comparable](t Table, slot int, name string) []T {
	size, align := sizeAndAlign[T]()
	at, ok := t.field(slot, name, size, align)
	if !ok {
		return nil
	}
	return view[T](t, name, at, t.reader.data[at:at+size])
}

// Vector returns a vector of integers or of structs of integers. T must have
// the schema's layout.
func Vector[T comparable](t Table, slot int, name string) []T {
	size, align := sizeAndAlign[T]()
	data, start := t.vector(slot, name, size, align)
	if start == 0 {
		return nil
	}
	return view[T](t, name, start, data)
}

func view[T comparable](t Table, name string, start int, data []byte) []T {
	elements := cast[T](data)
	if t.reader.record {
		t.note(name, start, len(data), len(elements), func(i int) string { return fmt.Sprintf("%+v", elements[i]) })
	}
	return elements
}

// field returns where a field of the given size lies.
func (t Table) field(slot int, name string, size, align int) (int, bool) {
	if slot >= t.slots {
		return 0, false
	}
	entry := t.vtable + 4 + 2*slot
	offset := t.reader.uint16(entry)
	if offset == 0 {
		return 0, false
	}
	at := int64(t.start) + int64(offset)
	return int(at), t.reader.holds(t.pathTo(name), entry, at, int64(size), align)
}

// vector returns a vector's bytes and their offset, which is 0 if it is absent.
func (t Table) vector(slot int, name string, size, align int) (data []byte, start int) {
	r := t.reader
	at, ok := t.field(slot, name, 4, 4)
	if !ok {
		return nil, 0
	}
	section := t.pathTo(name)
	prefix, ok := r.follow(section, at)
	if !ok {
		return nil, 0
	}
	start = prefix + 4
	length := int64(r.uint32(prefix)) * int64(size)
	if length == 0 {
		align = 1
	}
	if !r.holds(section, prefix, int64(start), length, align) {
		return nil, 0
	}
	end := start + int(length)
	return r.data[start:end:end], start
}

func (t Table) note(name string, offset, size, count int, item func(int) string) {
	t.reader.fields = append(t.reader.fields, Field{t.path, name, offset, size, count, item})
}

func (t Table) pathTo(name string) string {
	if t.path == "" {
		return name
	}
	return t.path + "." + name
}
