package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/grep"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// withKeys compiles, opens or watches the pack while use runs. It tells use if
// the pack has no key and never will.
func (f *grepFlags) withKeys(cmd *cobra.Command, name string, use func(keys grep.Keys, empty bool) error) error {
	switch {
	case f.compiles() && f.watch:
		return cli.UsageError(cmd, "--watch needs a PACK; keep one up to date with trie-pack --watch")
	case f.compiles():
		pack, err := f.compile(cmd)
		if err != nil {
			return err
		}
		defer pack.Close()
		return use(grep.Keys{Compiled: pack.Pack}, pack.Len() == 0)
	case f.watch:
		return withWatcher(cmd, name, func(watcher *loader.Watcher) error {
			keys := grep.Keys{Watcher: watcher}
			var err error
			_ = keys.Use(func(pack *scan.Pack) { err = f.checkCase(name, pack) })
			if err != nil {
				return err
			}
			return use(keys, false)
		})
	}
	err := packfile.Use(name, func(pack *packfile.Pack) error {
		if err := f.checkCase(name, pack.Pack.Pack); err != nil {
			return err
		}
		return use(grep.Keys{File: pack}, pack.Len() == 0)
	})
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; the first argument is a PACK, and a text to search for needs -e", err)
	}
	return err
}

func (f *grepFlags) checkCase(name string, pack *scan.Pack) error {
	if f.ignoreCase && pack.Case() == format.Exact && pack.Fold()&format.FoldCase == 0 {
		return fmt.Errorf("-i can't apply to %s, since case is fixed when a pack is built; rebuild it with --case unicode", name)
	}
	return nil
}

// compile builds a pack of the keys that -f and -e give.
func (f *grepFlags) compile(cmd *cobra.Command) (*loader.Pack, error) {
	var options builder.Options
	if f.ignoreCase {
		options.Case = format.Unicode
	}
	b := builder.New(options)
	for _, text := range f.keys {
		if err := f.addLines(b, "-e", text); err != nil {
			return nil, err
		}
	}
	for _, name := range f.lists {
		text, err := readList(name)
		if err == nil {
			err = f.addLines(b, name, strings.TrimPrefix(text, position.BOM))
		}
		if err != nil {
			return nil, err
		}
		if line := strings.TrimRight(text, "\r\n"); !strings.Contains(line, "\n") && strings.Contains(line, "\r") {
			cli.Warnf(cmd, "%s: a CR alone ends no line, so the whole list is one key; convert its line ends to LF", name)
		}
	}
	data, err := b.Build()
	if err != nil {
		return nil, err
	}
	return loader.FromBytes(data)
}

// addLines takes each line as it stands, as grep does, and not by trie-pack's
// rules for spaces, tabs and escapes.
func (f *grepFlags) addLines(b *builder.Builder, name, text string) error {
	number := 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		key := strings.TrimSuffix(line, "\r")
		if key == "" {
			continue
		}
		err := b.Add(key)
		if err == nil && f.plain.WholeLines && key != line {
			err = b.Add(line) // A line of a text with CRLF has its CR too.
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	return nil
}

// readList reads a list as a scanned text is read: unpacked, and decoded from UTF-16.
func readList(name string) (string, error) {
	var list strings.Builder
	err := input.Source{Name: name, Stdin: name == "-"}.Read(input.Options{}, func(text *input.Text) error {
		if text.Unmarked {
			return errors.New("looks like UTF-16 without a byte order mark; convert it to UTF-8 first")
		}
		n, err := io.Copy(&list, io.LimitReader(text, format.MaxPackBytes))
		if n == format.MaxPackBytes {
			return errors.New("the list is past the limit of 2 GiB")
		}
		return err
	})
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return list.String(), nil
}
