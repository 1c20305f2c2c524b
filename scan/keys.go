package scan

import (
	"fmt"
	"math"
	"runtime"

	"github.com/triepack/triepack/internal/section"
)

// Len returns the number of keys. Their ids run from 0 to Len()-1, in the order
// of the pack's sources, and hold for this pack only.
func (p *Pack) Len() int { return p.tables().Keys.Len() }

// tablesFor panics, as an index would, unless id is a key's.
func (p *Pack) tablesFor(id int) *section.Pack {
	t := p.tables()
	if id < 0 || id >= t.Keys.Len() {
		panic(fmt.Sprintf("triepack: key id %d out of range in a pack of %d keys", id, t.Keys.Len()))
	}
	return t
}

// Key returns a key as its source first spelled it. Like the other methods that
// take an id, it panics if there is no such key.
func (p *Pack) Key(id int) string {
	t := p.tablesFor(id)
	defer runtime.KeepAlive(t)
	return string(t.Keys.Spelled.At(id))
}

// AppendKey appends a key to dst.
func (p *Pack) AppendKey(dst []byte, id int) []byte {
	t := p.tablesFor(id)
	defer runtime.KeepAlive(t)
	return append(dst, t.Keys.Spelled.At(id)...)
}

// Value returns a key's value, and whether it has one. In a dialect, a key's
// value is the name of its kind.
func (p *Pack) Value(id int) (string, bool) {
	t := p.tablesFor(id)
	defer runtime.KeepAlive(t)
	value, ok := t.Keys.Value(id)
	return string(value), ok
}

// AppendValue appends a key's value to dst, and reports whether it has one.
func (p *Pack) AppendValue(dst []byte, id int) ([]byte, bool) {
	t := p.tablesFor(id)
	defer runtime.KeepAlive(t)
	value, ok := t.Keys.Value(id)
	return append(dst, value...), ok
}

// IntValue returns a key's value as a decimal integer with an optional sign. It
// reports false if the key has no such value, and never allocates.
func (p *Pack) IntValue(id int) (int64, bool) {
	t := p.tablesFor(id)
	defer runtime.KeepAlive(t)
	value, _ := t.Keys.Value(id)
	return parseInt(value)
}

// parseInt stands in for strconv.ParseInt, which allocates when it fails.
func parseInt(text []byte) (int64, bool) {
	sign, limit := int64(1), uint64(math.MaxInt64)
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		if text[0] == '-' {
			sign, limit = -1, limit+1
		}
		text = text[1:]
	}
	var size uint64
	for _, b := range text {
		digit := uint64(b - '0')
		if digit > 9 || size > (limit-digit)/10 {
			return 0, false
		}
		size = size*10 + digit
	}
	return sign * int64(size), len(text) > 0
}
