package builder

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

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
	options.Format = cmp.Or(options.Format, FormatOf(name))
	data, err := readSource(name, r, limitOf(options.Format))
	if err != nil {
		return err
	}
	source, err := text.Decode(name, data, options.Encoding)
	if err != nil {
		return cmp.Or(refuseBinary(name, data), err)
	}
	var warnings []string
	if options.Format == TOML {
		err = b.AddDialectSource(name, source)
	} else {
		warnings, err = b.addEntries(name, source, options.forReader())
	}
	if err != nil {
		return err
	}
	if text.Overrides(data, options.Encoding) {
		warnings = append(warnings, fmt.Sprintf("%s: read as %s, though it is valid UTF-8; "+
			"if it is UTF-8, its keys are garbled", name, options.Encoding))
	}
	b.sourceWarnings = append(b.sourceWarnings, warnings...)
	return nil
}

func (b *Builder) addEntries(name string, source []byte, options list.Options) (warnings []string, err error) {
	before := b.entries.Len()
	err = b.allOrNothing(func() error {
		warnings, err = list.Read(name, source, options, func(e list.Entry) error {
			return b.entries.Add(keys.Entry{Key: e.Key, Value: e.Value, HasValue: e.HasValue, Source: name, Line: e.Line})
		})
		return err
	})
	if b.entries.Len() == before {
		warnings = append(warnings, name+": the list is empty")
	}
	return warnings, err
}

func readSource(name string, r io.Reader, limit sourceLimit) ([]byte, error) {
	tooLarge := fmt.Errorf("%s: %w", name, limit.err)
	var buffer bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit.bytes {
				return nil, tooLarge
			}
			buffer.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := buffer.ReadFrom(io.LimitReader(r, limit.bytes+1)); err != nil {
		if _, named := err.(*fs.PathError); named { //nolint:errorlint // Only the outermost error's text counts.
			return nil, err
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if int64(buffer.Len()) > limit.bytes {
		return nil, tooLarge
	}
	return buffer.Bytes(), nil
}

// refuseBinary names the files that people mistake for lists, for which no encoding would help.
func refuseBinary(name string, data []byte) error {
	for _, kind := range []struct {
		offset        int
		magic, advice string
	}{
		{0, "PK\x03\x04", "a workbook or zip archive; save the sheet as CSV, or unpack it"},
		{0, "\xD0\xCF\x11\xE0", "an Office document; save it as CSV or text"},
		{0, "\x1F\x8B", "compressed with gzip; unpack it, or pipe it in"},
		{4, section.Identifier, "a pack, not a source; trie-inspect keys prints its keys as a list"},
	} {
		if bytes.HasPrefix(data[min(kind.offset, len(data)):], []byte(kind.magic)) {
			return fmt.Errorf("%s: the file is %s", name, kind.advice)
		}
	}
	return nil
}
