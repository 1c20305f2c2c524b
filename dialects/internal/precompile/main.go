// Precompile builds NAME.trie from each NAME.toml in the current folder.
//
// It does not import the dialects package, which can't compile while a pack is missing.
package main

import (
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

func main() {
	log.SetFlags(0)
	sources, err := filepath.Glob("*.toml")
	if err != nil {
		log.Fatal(err)
	}
	for _, source := range sources {
		if err := precompile(source); err != nil {
			log.Fatal(err)
		}
	}
}

func precompile(path string) error {
	source, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	b := builder.New(builder.Options{})
	if err := b.AddDialectSource(path, source); err != nil {
		return err
	}
	pack, err := b.Build()
	if err != nil {
		return err
	}
	return os.WriteFile(strings.TrimSuffix(path, ".toml")+format.Extension, pack, 0o644)
}
