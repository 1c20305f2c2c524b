package builder

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/triepack/triepack/builder/internal/keyset"
	"github.com/triepack/triepack/builder/internal/list"
	"github.com/triepack/triepack/builder/internal/text"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/tables"
)

// maxSourceBytes ends the reading of a source that has no end.
const maxSourceBytes = format.MaxPackBytes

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
	data, err := readSource(name, r)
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
			return b.entries.Add(keyset.Entry{Key: e.Key, Value: e.Value, HasValue: e.HasValue, Source: name, Line: e.Line})
		})
		return err
	})
	if b.entries.Len() == before {
		warnings = append(warnings, name+": the list is empty")
	}
	return warnings, err
}

func readSource(name string, r io.Reader) ([]byte, error) {
	const room = maxSourceBytes - 2*bytes.MinRead // so that the sums below fit a 32-bit int
	tooLarge := fmt.Errorf("%s: the source is past the limit of 2 GiB", name)
	var buffer bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > room {
				return nil, tooLarge
			}
			buffer.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := buffer.ReadFrom(io.LimitReader(r, room+1)); err != nil {
		if _, named := err.(*fs.PathError); named { //nolint:errorlint // Only the outermost error's text counts.
			return nil, err
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if buffer.Len() > room {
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
		{4, tables.Identifier, "a pack, not a source; trie-inspect keys prints its keys as a list"},
	} {
		if bytes.HasPrefix(data[min(kind.offset, len(data)):], []byte(kind.magic)) {
			return fmt.Errorf("%s: the file is %s", name, kind.advice)
		}
	}
	return nil
}
