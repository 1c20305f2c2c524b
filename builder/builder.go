// Package builder compiles lists and dialects into packs.
package builder

import (
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/assemble"
	"github.com/triepack/triepack/builder/internal/unitab"
	"github.com/triepack/triepack/format"
)

// Options are a pack's settings.
type Options struct {
	// Case says which spellings of a key count as that key.
	Case format.Case
	// WordChars is the class of word characters for whole-word searches, in
	// Go's regexp syntax. Empty means Unicode letters, marks, digits and "_".
	WordChars string
}

// Builder gathers keys and builds a pack of them.
type Builder struct {
	input assemble.Input
	seen  map[string]bool
}

// New returns an empty Builder.
func New(options Options) *Builder {
	return &Builder{input: assemble.Input{Case: options.Case, WordChars: options.WordChars}, seen: map[string]bool{}}
}

// Add adds a key that has no value.
func (b *Builder) Add(key string) error { return b.add(key, "", 0) }

// AddValue adds a key with a value.
func (b *Builder) AddValue(key, value string) error { return b.add(key, value, 1) }

func (b *Builder) add(key, value string, hasValue byte) error {
	if key == "" || !utf8.ValidString(key) {
		return fmt.Errorf("key %q is empty or not UTF-8", key)
	}
	fold := unitab.Fold(b.input.Case)
	folded := string(fold.Append(nil, []byte(key)))
	if b.seen[folded] {
		return nil
	}
	b.seen[folded] = true
	id := b.input.Keys.Len()
	if id%8 == 0 {
		b.input.HasValue = append(b.input.HasValue, 0)
	}
	b.input.HasValue[id/8] |= hasValue << (id % 8)
	b.input.Keys.Append([]byte(key))
	b.input.Values.Append([]byte(value))
	return nil
}

// Build returns the pack's bytes.
func (b *Builder) Build() ([]byte, error) { return assemble.Pack(b.input) }
