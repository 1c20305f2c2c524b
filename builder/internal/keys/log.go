// Package keys gathers keys from all sources and merges those that repeat.
// Everything is kept in pools, since ten million keys must fit in memory
// beside the tables that are built from them.
package keys

import (
	"errors"
	"fmt"
	"sort"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// A Log is every key as it was added, repeats included: which keys are equal
// is not known until a dialect has had its chance to set the case.
type Log struct {
	keys     keys.Strings
	values   keys.Strings
	hasValue []bool
	lines    []uint32
	sources  []source
}

// A source is a run of entries from one place.
type source struct {
	name  string
	first int
}

// An Entry is a key, its value and where they came from.
type Entry struct {
	Key, Value []byte
	HasValue   bool
	Source     string // empty for a Go value
	Line       int    // 0 if the source has none
}

// entryOverhead is the least that a key costs in a pack beyond its text.
const entryOverhead = 4

// Len returns the number of entries.
func (l *Log) Len() int { return len(l.lines) }

// Add copies an entry, or says what is wrong with it.
func (l *Log) Add(e Entry) error {
	size := int64(len(l.keys.Text)) + int64(len(l.values.Text)) + entryOverhead*int64(l.Len())
	switch {
	case len(e.Key) == 0:
		return errors.New("a key must not be empty")
	case len(e.Key) > format.MaxKeyBytes:
		return fmt.Errorf("the key that starts %.40q has %d bytes; the limit is %d", e.Key, len(e.Key), format.MaxKeyBytes)
	case !utf8.Valid(e.Key):
		return fmt.Errorf("the key %.80q is not valid UTF-8", e.Key)
	case !utf8.Valid(e.Value):
		return fmt.Errorf("the value of %.80q is not valid UTF-8", e.Key)
	case size+int64(len(e.Key))+int64(len(e.Value)) > format.MaxPackBytes:
		return errors.New("the keys and values, repeats included, are past the limit of 2 GiB")
	}
	if len(l.sources) == 0 || l.sources[len(l.sources)-1].name != e.Source {
		l.sources = append(l.sources, source{e.Source, l.Len()})
	}
	l.keys.Append(e.Key)
	l.values.Append(e.Value)
	l.hasValue = append(l.hasValue, e.HasValue)
	l.lines = append(l.lines, uint32(e.Line))
	return nil
}

// Truncate drops all but the first n entries.
func (l *Log) Truncate(n int) {
	if n == l.Len() {
		return
	}
	for _, pool := range []*keys.Strings{&l.keys, &l.values} {
		pool.Text, pool.Offsets = pool.Text[:pool.Offsets[n]], pool.Offsets[:n+1]
	}
	l.hasValue, l.lines, l.sources = l.hasValue[:n], l.lines[:n], l.sources[:l.sourcesBefore(n)]
}

// sourcesBefore counts the sources that start before an entry.
func (l *Log) sourcesBefore(entry int) int {
	return sort.Search(len(l.sources), func(i int) bool { return l.sources[i].first >= entry })
}

// place names where an entry came from. A Go value goes by its rank among the entries.
func (l *Log) place(entry int) string {
	switch name, line := l.sources[l.sourcesBefore(entry+1)-1].name, l.lines[entry]; {
	case line > 0:
		return fmt.Sprintf("%s:%d", name, line)
	case name != "":
		return name
	default:
		return fmt.Sprintf("entry %d", entry+1)
	}
}

// CheckKinds returns the first error that check finds in a value, with its place.
func (l *Log) CheckKinds(check func(value []byte) error) error {
	for entry, hasValue := range l.hasValue {
		if !hasValue {
			continue
		}
		if err := check(l.values.At(entry)); err != nil {
			return fmt.Errorf("%s: in a dialect, the value of the key %.80q is its kind: %w", l.place(entry), l.keys.At(entry), err)
		}
	}
	return nil
}
