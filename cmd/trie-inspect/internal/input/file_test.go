package input

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/triepack/triepack/cmd/internal/unpack"
)

func sourceOf(t *testing.T, content string, compression unpack.Format) Source {
	t.Helper()
	var packed bytes.Buffer
	w, err := compression.NewWriter(&packed)
	if err != nil {
		t.Fatal(err)
	}
	_, err = io.WriteString(w, content)
	path := filepath.Join(t.TempDir(), "text")
	if err = errors.Join(err, w.Close(), os.WriteFile(path, packed.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return Source{Name: path}
}

func readAll(source Source, options Options) (content string, compression unpack.Format, err error) {
	err = source.Read(options, func(text *Text) error {
		data, err := io.ReadAll(text)
		content, compression = string(data), text.Compression
		return err
	})
	return content, compression, err
}

func TestATextIsUnpackedAndThenDecoded(t *testing.T) {
	for _, format := range []unpack.Format{unpack.None, unpack.Gzip, unpack.Zstd, unpack.Bzip2, unpack.XZ} {
		for content, want := range map[string]string{"": "", "plain": "plain", utf16LittleBOM + "h\x00i\x00": "hi"} {
			got, compression, err := readAll(sourceOf(t, content, format), Options{})
			if got != want || compression != format || err != nil {
				t.Errorf("%q in %s: got %q from %s, %v", content, format, got, compression, err)
			}
		}
	}
}

func TestNoDecompressGivesTheFilesBytes(t *testing.T) {
	source := sourceOf(t, "plain", unpack.Gzip)
	want, _ := os.ReadFile(source.Name)
	if got, compression, err := readAll(source, Options{NoDecompress: true}); got != string(want) || compression != unpack.None || err != nil {
		t.Errorf("got %q from %s, %v", got, compression, err)
	}
}

func TestAFileIsWholeWhereverTheFirstReadEnds(t *testing.T) {
	for _, size := range []int{HeadBytes - 1, HeadBytes, HeadBytes + 1, 3 * HeadBytes} {
		want := strings.Repeat("1234567", size)[:size]
		counted := 0
		got, _, err := readAll(sourceOf(t, want, unpack.None), Options{Progress: func(n int) { counted += n }})
		if got != want || counted != size || err != nil {
			t.Errorf("%d bytes: got %d, counted %d, %v", size, len(got), counted, err)
		}
	}
}

func TestAFileThatShrinksEndsEarly(t *testing.T) {
	source := sourceOf(t, strings.Repeat("a", 4*HeadBytes), unpack.None)
	err := source.Read(Options{}, func(text *Text) error {
		if err := os.Truncate(source.Name, HeadBytes+10); err != nil {
			return err
		}
		if n, err := text.File.ReadAt(make([]byte, 100), HeadBytes-5); n != 15 || !errors.Is(err, io.EOF) {
			t.Errorf("read %d bytes, %v; want 15 and the end", n, err)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAFileThatMisstatesItsSizeIsReadWhole(t *testing.T) {
	const name = "/proc/version"
	want, err := os.ReadFile(name)
	if err != nil {
		t.Skip(err)
	}
	if got, _, err := readAll(Source{Name: name}, Options{}); got != string(want) || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
