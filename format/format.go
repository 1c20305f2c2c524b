// Package format holds what the writer and the readers of a pack agree on: the
// version, the limits, the case modes and the errors that describe a bad file.
//
// The FlatBuffers schema lies beside this file, with pack.fbs as its root.
package format

//go:generate sh -c "rm -rf ../internal/fb && flatc --go --gen-all -o ../internal pack.fbs && gofmt -w ../internal/fb"

// Version is the format version that this release writes. It reads every
// version up to this one.
const Version = 1

// Extension ends the name of a pack file.
const Extension = ".trie"

// Limits of the format. Past one, building fails with an error that names it.
const (
	// MaxPackBytes is the size of the largest pack, a ceiling set by FlatBuffers.
	MaxPackBytes = 1<<31 - 1
	// MaxKeyBytes is the length of the longest key, before and after folding.
	MaxKeyBytes = 1<<16 - 1
	// MaxKinds is the number of token kinds, "error" included.
	MaxKinds = 1<<16 - 1
	// MaxRules is the number of rules in a dialect.
	MaxRules = 1024
	// MaxStates is the number of DFA states in all of a dialect's patterns.
	MaxStates = 16384
	// MaxClasses is the number of character classes that a dialect's patterns
	// can tell apart.
	MaxClasses = 1024
)
