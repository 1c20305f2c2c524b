// Package dialects holds the dialects that ship with triepack, as sources and as precompiled packs.
// It does not link the builder.
//
// A program that calls only functions such as [JSON] carries only those packs.
// One that chooses by name, with [Open] or [Bytes], carries them all.
// The error for an unknown name matches [fs.ErrNotExist].
package dialects

//go:generate go run ./internal/precompile

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/triepack/triepack/loader"
)

//go:embed *.toml
var sources embed.FS

// Names returns the names of the dialects, sorted.
func Names() []string {
	var names []string
	for _, d := range packs {
		names = append(names, d.name)
	}
	return names
}

// Open opens the pack of the named dialect.
func Open(name string) (*loader.Pack, error) {
	data, err := packNamed(name)
	if err != nil {
		return nil, err
	}
	return loader.FromBytes(data)
}

// Bytes returns a copy of the named dialect's pack.
func Bytes(name string) ([]byte, error) {
	data, err := packNamed(name)
	return bytes.Clone(data), err
}

// Source returns the TOML source of the named dialect.
func Source(name string) ([]byte, error) {
	if _, err := packNamed(name); err != nil {
		return nil, err
	}
	return sources.ReadFile(name + ".toml")
}

func packNamed(name string) ([]byte, error) {
	for _, d := range packs {
		if d.name == name {
			return *d.data, nil
		}
	}
	return nil, unknownError(name)
}

type unknownError string

func (e unknownError) Error() string {
	return fmt.Sprintf("no built-in dialect is named %q: choose from %s", string(e), strings.Join(Names(), ", "))
}

func (unknownError) Unwrap() error { return fs.ErrNotExist }
