package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/unpack"
	"github.com/triepack/triepack/cmd/trie-pack/internal/workbook"
)

const (
	zipMagic = "PK\x03\x04"

	// maxUnpacked is far below the limit of a plain list, because a few
	// kilobytes can ask for it. Ten million lines of a hosts file fit.
	maxUnpacked = 512 << 20
)

var (
	errUnpackedSize = fmt.Errorf("unpacked, the source is past the limit of %d MiB; if it is meant to be so large, unpack it first", maxUnpacked>>20)
	errNoWorkbook   = errors.New("the file is not an .xlsx workbook, or has a password; save it as a plain .xlsx, or as CSV")
)

func isZip(head []byte) bool { return bytes.HasPrefix(head, []byte(zipMagic)) }

// An unpackedLimit fails once more than maxUnpacked bytes have been read.
type unpackedLimit struct{ io.LimitedReader }

func limitUnpacked(r io.Reader) io.Reader {
	return &unpackedLimit{io.LimitedReader{R: r, N: maxUnpacked + 1}}
}

func (l *unpackedLimit) Read(p []byte) (int, error) {
	n, err := l.LimitedReader.Read(p)
	if l.N == 0 {
		return 0, errUnpackedSize
	}
	return n, err
}

// decompress returns the plain bytes of a stream that is whole and within the
// limit. Large ones are decoded twice, first only to be counted, so that a
// refusal takes little time and memory.
func decompress(stream io.Reader) (io.ReadCloser, error) {
	const keptBytes = 32 << 20
	packed, err := io.ReadAll(limitUnpacked(stream))
	if err != nil {
		return nil, err
	}
	trial, err := unpack.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	defer trial.Close()
	plain := limitUnpacked(trial)
	kept, err := io.ReadAll(io.LimitReader(plain, keptBytes))
	if err != nil {
		return nil, err
	}
	switch more, err := io.Copy(io.Discard, plain); {
	case err != nil:
		return nil, err
	case more == 0:
		return io.NopCloser(bytes.NewReader(kept)), nil
	}
	return unpack.NewReader(bytes.NewReader(packed))
}

// addArchive reads a workbook, or the one file in a zip archive.
func (s source) addArchive(b *builder.Builder, content io.Reader, warn func(string)) error {
	data, err := io.ReadAll(limitUnpacked(content))
	if err != nil {
		return named(s.name, err)
	}
	archive, err := openArchive(data)
	switch {
	case err != nil:
	case workbook.Is(archive):
		return s.addWorkbook(b, data, archive, warn)
	case s.format() == xlsx:
		err = errNoWorkbook
	default:
		return s.addOnlyFile(b, archive)
	}
	return named(s.name, err)
}

// openArchive goes by the sizes that the archive states. Package zip holds each file to its own.
func openArchive(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // No name becomes a path here.
		return nil, fmt.Errorf("the zip archive or workbook is cut short or damaged (%w)", err)
	}
	left := uint64(maxUnpacked)
	for _, file := range archive.File {
		if file.UncompressedSize64 > left {
			return nil, errUnpackedSize
		}
		left -= file.UncompressedSize64
	}
	return archive, nil
}

func (s source) addWorkbook(b *builder.Builder, data []byte, archive *zip.Reader, warn func(string)) error {
	sheet, err := workbook.Read(data, archive, s.sheet)
	if err != nil {
		return named(s.name, err)
	}
	for _, warning := range sheet.Warnings {
		warn(s.name + ": " + warning)
	}
	s.options.Format = ""
	return b.AddTable(s.name, sheet.Rows, s.options)
}

func (s source) addOnlyFile(b *builder.Builder, archive *zip.Reader) error {
	var files []*zip.File
	var names []string
	for _, file := range archive.File {
		// The Finder adds files of its own.
		if !file.FileInfo().IsDir() && !strings.HasPrefix(file.Name, "__MACOSX/") && path.Base(file.Name) != ".DS_Store" {
			files, names = append(files, file), append(names, file.Name)
		}
	}
	const encrypted, mostShown = 0x1, 5
	switch {
	case slices.Contains(names, "mimetype") || slices.Contains(names, "[Content_Types].xml"):
		return fmt.Errorf("%s: the file is an office document, but no .xlsx workbook; save it as .xlsx, CSV or text", s.name)
	case len(files) != 1:
		return fmt.Errorf("%s: the zip archive holds %d files, not one (%q); unpack it, and name those to read",
			s.name, len(files), names[:min(len(names), mostShown)])
	case files[0].Flags&encrypted != 0:
		return fmt.Errorf("%s: the zip archive has a password; unpack it first", s.name)
	}
	content, err := files[0].Open()
	if err != nil {
		return named(s.name, err)
	}
	defer content.Close()
	return b.AddList(s.name+"/"+files[0].Name, content, s.options)
}
