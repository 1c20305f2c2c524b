//go:build linux

package main

import (
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// A stream that has waited long on one possible match must not then wait for as
// much text again, as one that doubles its buffer would.
func TestEveryStreamIsPromptAfterALongNearMatch(t *testing.T) {
	long := strings.Repeat("long", 3000)
	packWith := func(options builder.Options, allowed ...string) string {
		b := builder.New(options)
		err := errors.Join(b.Add("cat"), b.Add(long+"est"))
		for _, phrase := range allowed {
			err = errors.Join(err, b.Allow(phrase))
		}
		if err != nil {
			t.Fatal(err)
		}
		return deploy(t, filepath.Join(t.TempDir(), "p.trie"), packtest.Build(t, b))
	}
	for name, pack := range map[string]string{
		"plain":      packWith(builder.Options{}),
		"loose":      packWith(builder.Options{Fold: format.FoldAll}),
		"allow-list": packWith(builder.Options{}, "cat food", long+" cat. more"),
	} {
		for want, args := range map[string][]string{
			": cat\n":      {"find", "--overlapping", "--words"},
			`"text":"cat"`: {"find", "--first-listed", "--watch", "--json"},
			" dog.\n":      {"replace", "--with", "dog"},
			" ***.\n":      {"replace", "--mask", "*"},
			" cat.\n":      {"grep"},
		} {
			t.Run(name+" "+strings.Join(args, " "), func(t *testing.T) {
				p := start(t, append(args, pack)...)
				for range 3 {
					p.send(long[4:])
					p.send(" cat.\n")
					p.expect(p.stdout, want)
				}
				p.finish(0)
			})
		}
	}
}

type flusher interface {
	io.WriteCloser
	Flush() error
}

func TestACompressedStreamIsPrompt(t *testing.T) {
	for name, pack := range map[string]func(io.Writer) flusher{
		"gzip": func(w io.Writer) flusher { return gzip.NewWriter(w) },
		"zstd": func(w io.Writer) flusher { return must(zstd.NewWriter(w)) },
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t, "find", listFile(t, "cat"))
			packed := pack(p.stdin)
			for range 3 {
				if _, err := io.WriteString(packed, "a cat\n"); err != nil || packed.Flush() != nil {
					t.Fatal("could not send a line")
				}
				p.expect(p.stdout, ":3: cat")
			}
			packed.Close()
			p.finish(0)
		})
	}
}

func TestAUTF16StreamIsPrompt(t *testing.T) {
	p := start(t, "find", listFile(t, "cat"))
	encoded := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Writer(p.stdin)
	for range 3 {
		must(io.WriteString(encoded, "a cat\n"))
		p.expect(p.stdout, ":3: cat")
	}
	p.expect(p.stderr, "decoded from UTF-16")
	p.finish(0)
}
