package list

import (
	"path/filepath"
	"strings"
)

// PlainName returns the last part of a file's name in lower case, without the
// extension that a compressor adds.
func PlainName(name string) string {
	name = strings.ToLower(filepath.Base(name))
	switch extension := filepath.Ext(name); extension {
	case ".gz", ".gzip", ".zst", ".zstd", ".bz2", ".xz":
		return strings.TrimSuffix(name, extension)
	}
	return name
}
