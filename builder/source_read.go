package builder

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
)

// openSource opens a file, and notes it so that no build is written over it.
func (b *Builder) openSource(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	b.files = append(b.files, info)
	return file, nil
}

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
