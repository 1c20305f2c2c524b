package main

import (
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
)

const (
	standardStream = "-"
	builtinPrefix  = "builtin:"
)

// A source is one SOURCE of the command line, and how to read it.
type source struct {
	name    string
	options builder.ListOptions
}

func (s source) isBuiltin() bool { return strings.HasPrefix(s.name, builtinPrefix) }

func (s source) isFile() bool { return s.name != standardStream && !s.isBuiltin() }

func (s source) mayBeTable() bool {
	format := s.options.Format
	return !s.isBuiltin() && (format == "" || format == builder.CSV || format == builder.TSV)
}

func (s source) addTo(b *builder.Builder, stdin io.Reader) error {
	switch {
	case s.isFile():
		return b.AddFile(s.name, s.options)
	case s.isBuiltin():
		toml, err := dialects.Source(strings.TrimPrefix(s.name, builtinPrefix))
		if err != nil {
			return err
		}
		return b.AddDialectSource(s.name, toml)
	default:
		return b.AddList("(standard input)", stdin, s.options)
	}
}

// stat describes the file that the source is read from, or returns nil.
func (s source) stat() fs.FileInfo {
	var info fs.FileInfo
	switch {
	case s.isFile():
		info, _ = os.Stat(s.name)
	case !s.isBuiltin():
		info, _ = os.Stdin.Stat()
	}
	return info
}
