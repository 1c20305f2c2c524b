// Package builder compiles keys, lists and dialects into packs.
//
// Make a [Builder] with [New], add keys from Go values or from files, and call
// [Builder.Build] or [Builder.WriteFile]. The same keys, added in the same
// order with the same options, give the same bytes on any machine.
//
// A key is a non-empty, valid UTF-8 string with an optional value. Its id is
// its rank of first appearance, from 0. Keys that are equal under the pack's
// case merge into the first spelling, which takes the value of whichever has
// one. Two different values for one key fail the build, unless
// [Options.Duplicates] says otherwise.
package builder

import (
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/triepack/triepack/builder/internal/assemble"
	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/lexer"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/atomicfile"
)

// Options are a pack's settings.
type Options struct {
	// Case says which spellings of a key count as that key. The default,
	// [format.Exact], gives way to the case that a dialect names; any other
	// must agree with it.
	Case format.Case
	// WordChars is the class of word characters for whole-word searches, in
	// Go's regexp syntax. Empty means Unicode letters, marks, digits and "_".
	WordChars string
	// LookupOnly leaves out the tables that only speed up search. Every answer
	// stays the same, but a search tries the keys at each position of its text.
	LookupOnly bool
	// Duplicates says what one key with two values means.
	Duplicates Duplicates
	// Fold names the differences that matching passes over, beyond Case. Like Ignore,
	// it is for lists: a pack with a dialect refuses it.
	Fold format.Fold
	// Ignore is a class of characters that matching passes over, such as "[.*_]".
	Ignore string
}

// A Builder gathers keys and at most one dialect, and builds a pack of them.
// A call that fails adds nothing, and more may be added after a build.
// A Builder is for one goroutine at a time.
type Builder struct {
	options Options
	entries keys.Log
	allowed keys.Log
	dialect *compiledDialect
	lists   lists
	files   []fs.FileInfo // that were read, and so must not be written

	equations []keys.Equation

	sourceWarnings, buildWarnings []string
}

// New returns an empty Builder.
func New(options Options) *Builder { return &Builder{options: options} }

// Add adds a key that has no value.
func (b *Builder) Add(key string) error {
	return b.entries.Add(keys.Entry{Key: []byte(key)})
}

// AddValue adds a key with a value, which must be valid UTF-8 and may be empty.
// In a pack with a dialect, the value is the key's token kind.
func (b *Builder) AddValue(key, value string) error {
	return b.entries.Add(keys.Entry{Key: []byte(key), Value: []byte(value), HasValue: true})
}

// allOrNothing takes back the keys and phrases that add has added if it fails.
func (b *Builder) allOrNothing(add func() error) error {
	before, allowedBefore := b.entries.Len(), b.allowed.Len()
	err := add()
	if err != nil {
		b.entries.Truncate(before)
		b.allowed.Truncate(allowedBefore)
	}
	return err
}

// Build returns the pack's bytes.
func (b *Builder) Build() ([]byte, error) {
	b.buildWarnings = nil
	if err := b.checkDuplicates(); err != nil {
		return nil, err
	}
	input := assemble.Input{WordChars: b.options.WordChars, LookupOnly: b.options.LookupOnly}
	if d := b.dialect; d != nil {
		input.Name, input.Lexer = d.spec.Name.Value, d.lexer
		if err := b.entries.CheckKinds(func(kind []byte) error { return lexer.CheckKind(string(kind)) }); err != nil {
			return nil, err
		}
	}
	if _, err := format.ParseCase(b.options.Case.String()); err != nil {
		return nil, err
	}
	fold, err := b.foldTables()
	if err != nil {
		return nil, err
	}
	set, err := b.entries.MergeBy(&fold, keys.Duplicates(b.options.Duplicates))
	if err != nil {
		return nil, err
	}
	if set.Repeats != "" {
		b.buildWarnings = []string{set.Repeats}
	}
	input.Fold, input.Set = fold, set
	if err := b.addAllowed(&input); err != nil {
		return nil, err
	}
	return assemble.Pack(input)
}

// WriteFile builds the pack and puts it at path in one step, by way of a
// temporary file beside it. If anything fails, the old file stays whole, and
// programs that have it open are never disturbed. The old file's owner, mode,
// access list and extended attributes are kept, or [Builder.Warnings] says which
// were not. A path that names a file given to [Builder.AddFile] is refused.
func (b *Builder) WriteFile(path string) error {
	if output, err := os.Stat(path); err == nil &&
		slices.ContainsFunc(b.files, func(source fs.FileInfo) bool { return os.SameFile(source, output) }) {
		return fmt.Errorf("%s: the output is also a source", path)
	}
	data, err := b.Build()
	if err != nil {
		return err
	}
	warnings, err := atomicfile.Write(path, data)
	b.buildWarnings = append(b.buildWarnings, warnings...)
	return err
}

// Warnings returns what was doubtful in the sources so far, such as an empty
// list, and then the last build's summary of repeated keys. They are lines for
// people to read.
func (b *Builder) Warnings() []string { return slices.Concat(b.sourceWarnings, b.buildWarnings) }
