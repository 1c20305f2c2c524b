package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/unpack"
	"github.com/triepack/triepack/dialects"
)

const (
	standardStream = "-"
	builtinPrefix  = "builtin:"

	// xlsx is a format of the command alone, so that the builder links no reader for it.
	xlsx builder.Format = "xlsx"
)

// A source is one SOURCE or allow-list of the command line, and how to read it.
type source struct {
	name    string
	options builder.ListOptions
	sheet   string
}

// inputs returns all that a build reads, which --watch follows and the output must not replace.
func (j *job) inputs() []source {
	inputs := slices.Clone(j.sources)
	for _, path := range j.equate {
		inputs = append(inputs, source{name: path})
	}
	return inputs
}

func (s source) isBuiltin() bool { return strings.HasPrefix(s.name, builtinPrefix) }

func (s source) isFile() bool { return s.name != standardStream && !s.isBuiltin() }

// formatOf is [builder.FormatOf], with workbooks.
func formatOf(name string) builder.Format {
	if extension := strings.ToLower(filepath.Ext(name)); extension == ".xlsx" || extension == ".xlsm" {
		return xlsx
	}
	return builder.FormatOf(name)
}

// format is empty if only the content can tell.
func (s source) format() builder.Format {
	if s.isBuiltin() {
		return builder.TOML
	}
	return cmp.Or(s.options.Format, formatOf(s.name))
}

func (s source) mayBeWorkbook() bool { return s.format() == "" || s.format() == xlsx }

func (s source) mayBeSheetOrText() bool {
	return s.mayBeWorkbook() || s.format() == builder.CSV || s.format() == builder.TSV
}

func (s source) mayBeTable() bool {
	return s.mayBeSheetOrText() || s.format() == builder.JSON || s.format() == builder.JSONL
}

// addTo reads the source. warn gets the warnings that the builder does not know of.
func (s source) addTo(b *builder.Builder, stdin io.Reader, warn func(string)) error {
	switch {
	case s.isBuiltin():
		toml, err := dialects.Source(strings.TrimPrefix(s.name, builtinPrefix))
		if err != nil {
			return err
		}
		return b.AddDialectSource(s.name, toml)
	case !s.isFile():
		s.name = "(standard input)"
		return s.addStream(b, stdin, warn)
	}
	file, err := os.Open(s.name)
	if err != nil {
		return err
	}
	defer file.Close()
	if s.format() != xlsx && isPlainFile(file) {
		return b.AddList(s.name, file, s.options) // which then knows the size beforehand
	}
	return s.addStream(b, file, warn)
}

func isPlainFile(file *os.File) bool {
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return false
	}
	head := make([]byte, unpack.HeadBytes)
	n, _ := file.ReadAt(head, 0) // A failure comes again with the next read.
	return unpack.Detect(head[:n]) == unpack.None && !isZip(head[:n])
}

// addStream reads a source that may be compressed, a zip archive or a workbook.
func (s source) addStream(b *builder.Builder, stream io.Reader, warn func(string)) error {
	content := bufio.NewReader(stream)
	head, err := content.Peek(unpack.HeadBytes)
	switch {
	case errors.Is(err, io.EOF):
		stream = bytes.NewReader(head) // A terminal would wait for a second end of input.
	case err != nil:
		return named(s.name, err)
	default:
		stream = content
	}
	if unpack.Detect(head) != unpack.None {
		plain, err := decompress(stream)
		if err != nil {
			return named(s.name, err)
		}
		defer plain.Close()
		content = bufio.NewReader(plain)
		stream = content
		head, _ = content.Peek(len(zipMagic)) // The data has been read once without a fault.
	}
	switch {
	case isZip(head):
		return s.addArchive(b, stream, warn)
	case s.format() == xlsx:
		return fmt.Errorf("%s: %w", s.name, errNoWorkbook)
	}
	return b.AddList(s.name, stream, s.options)
}

// named puts a source's name to an error that does not have it.
func named(name string, err error) error {
	if _, has := err.(*fs.PathError); has { //nolint:errorlint // Only the outermost error's text counts.
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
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
