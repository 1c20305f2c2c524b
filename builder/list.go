package builder

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/builder/internal/source/list"
	"github.com/triepack/triepack/builder/internal/source/text"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
)

// sourceLimit ends the reading of a source that has no end.
type sourceLimit struct {
	bytes int64
	err   error
}

func limitOf(f Format) sourceLimit {
	if f == TOML {
		// The limit counts decoded text, and a CRLF in UTF-16 decodes to a quarter.
		return sourceLimit{4*dialect.MaxSourceBytes + 2, dialect.ErrSourceTooLarge}
	}
	// The margin keeps readSource's sums within a 32-bit int.
	return sourceLimit{format.MaxPackBytes - 2*bytes.MinRead, errors.New("the source is past the limit of 2 GiB")}
}

// AddFile is [Builder.AddList] for the file at path.
func (b *Builder) AddFile(path string, options ListOptions) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	b.files = append(b.files, info)
	return b.AddList(path, file, options)
}

// AddList reads a source of less than 2 GiB to its end and adds its keys, or
// its dialect if its format is [TOML]. The name's extension gives the format,
// and errors in the source start with "name:line:".
//
// Byte-order marks, UTF-16, any line ends, blank lines and spaces around keys
// make no difference, except that keys in JSON are taken as written.
func (b *Builder) AddList(name string, r io.Reader, options ListOptions) error {
	if err := options.check(); err != nil {
		return err
	}
	layout := cmp.Or(options.Format, FormatOf(name))
	if layout == TOML && options.Allow {
		return fmt.Errorf("%s: allowed phrases come from a list, not a dialect", name)
	}
	data, err := readSource(name, r, limitOf(layout))
	if err != nil {
		return err
	}
	source, err := text.Decode(name, data, options.Encoding)
	// A single-byte encoding decodes anything, and a tar archive of lists is valid UTF-8.
	if err != nil || bytes.IndexByte(data[:min(len(data), 512)], 0) >= 0 {
		if err := refuseBinary(name, data); err != nil {
			return err
		}
	}
	if err != nil {
		if layout == Hunspell || strings.HasSuffix(list.PlainName(name), ".dic") {
			return fmt.Errorf("%w; a Hunspell dictionary's encoding is on the SET line of its .aff file", err)
		}
		return err
	}
	if layout == TOML {
		err = b.AddDialectSource(name, source)
	} else {
		err = b.addEntries(name, options, func(add func(list.Entry) error) (list.Report, error) {
			return list.Read(name, source, options.forReader(name), add)
		})
	}
	if err != nil {
		return err
	}
	if text.Overrides(data, options.Encoding) {
		b.sourceWarnings = append(b.sourceWarnings, fmt.Sprintf("%s: read as %s, though it is valid UTF-8; "+
			"if it is UTF-8, its keys are garbled", name, options.Encoding))
	}
	return nil
}

// AddTable adds the keys of a table that is in cells already, such as a sheet
// of a workbook or the result of a query. Its header, titles and totals are
// found as in a CSV file, and messages count its rows as lines.
func (b *Builder) AddTable(name string, rows [][]string, options ListOptions) error {
	if err := options.check(); err != nil {
		return err
	}
	return b.addEntries(name, options, func(add func(list.Entry) error) (list.Report, error) {
		return list.ReadGrid(name, rows, options.forReader(name), add)
	})
}

// lists is what a Builder has learnt from its lists, apart from their keys.
type lists struct {
	notes     []string
	hostNames bool // a list of hosts asks for ASCII case
}

func (b *Builder) addEntries(name string, options ListOptions, read func(add func(list.Entry) error) (list.Report, error)) error {
	target := &b.entries
	if options.Allow {
		target = &b.allowed
	}
	before := target.Len()
	return b.allOrNothing(func() error {
		report, err := read(func(e list.Entry) error {
			if e.Allowed || options.Allow {
				return b.allowed.Add(keys.Entry{Key: e.Key, Source: name, Line: e.Line})
			}
			return b.entries.Add(keys.Entry{Key: e.Key, Value: e.Value, HasValue: e.HasValue, Source: name, Line: e.Line})
		})
		if err != nil {
			return err
		}
		if target.Len() == before {
			report.Warnings = append(report.Warnings, name+": the list is empty")
		}
		b.sourceWarnings = append(b.sourceWarnings, report.Warnings...)
		b.lists.notes = append(b.lists.notes, report.Notes...)
		if (report.Format == list.Hosts || report.Format == list.Adblock) && !options.Allow && !options.ExactCase {
			b.lists.hostNames = true
		}
		return nil
	})
}

// listCase returns the case of a pack that has no dialect.
func (b *Builder) listCase() format.Case {
	if b.lists.hostNames && b.options.Case == format.Exact {
		return format.ASCII
	}
	return b.options.Case
}

// Notes returns what is worth knowing about how the sources so far were read,
// such as that one was a hosts file. Unlike [Builder.Warnings], these lines
// leave nothing in doubt.
func (b *Builder) Notes() []string {
	notes := slices.Clone(b.lists.notes)
	if b.dialect == nil && b.listCase() != b.options.Case {
		notes = append(notes, "the keys are names of hosts, so the pack's case is ascii; --case chooses another")
	}
	return notes
}

func readSource(name string, r io.Reader, limit sourceLimit) ([]byte, error) {
	tooLarge := fmt.Errorf("%s: %w", name, limit.err)
	read := io.ReadAll
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit.bytes {
				return nil, tooLarge
			}
			read = func(r io.Reader) ([]byte, error) {
				buffer := bytes.NewBuffer(make([]byte, 0, int(info.Size())+bytes.MinRead))
				_, err := buffer.ReadFrom(r)
				return buffer.Bytes(), err
			}
		}
	}
	data, err := read(io.LimitReader(r, limit.bytes+1))
	if err != nil {
		if _, named := err.(*fs.PathError); named { //nolint:errorlint // Only the outermost error's text counts.
			return nil, err
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if int64(len(data)) > limit.bytes {
		return nil, tooLarge
	}
	return data, nil
}

// refuseBinary names the files that people mistake for lists, for which no encoding would help.
func refuseBinary(name string, data []byte) error {
	for _, kind := range []struct {
		offset        int
		magic, advice string
	}{
		{0, "PK\x03\x04", "a workbook or zip archive; save the sheet as CSV, or unpack it"},
		{0, "\xD0\xCF\x11\xE0", "an Office document that is old or has a password; save it as CSV, text or a plain .xlsx"},
		{0, "\x1F\x8B", "compressed with gzip; unpack it, or pipe it in"},
		{0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or pipe it in"},
		{0, "\xFD7zXZ\x00", "compressed with xz; unpack it, or pipe it in"},
		{4, "1AY&SY", "compressed with bzip2; unpack it, or pipe it in"},
		{0, "7z\xBC\xAF", "a 7-Zip archive; unpack it"},
		{257, "ustar", "a tar archive; unpack it"},
		{0, "%PDF-", "a PDF document; save its list as text"},
		{4, section.Identifier, "a pack, not a source; trie-inspect keys prints its keys as a list"},
	} {
		if bytes.HasPrefix(data[min(kind.offset, len(data)):], []byte(kind.magic)) {
			return fmt.Errorf("%s: the file is %s", name, kind.advice)
		}
	}
	return nil
}
