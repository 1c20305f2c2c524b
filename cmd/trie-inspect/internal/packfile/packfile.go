// Package packfile opens what a PACK argument names: a file, a pipe or builtin:NAME.
package packfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/mapping"
	"github.com/triepack/triepack/internal/regular"
	"github.com/triepack/triepack/internal/tables"
	"github.com/triepack/triepack/loader"
)

// Builtin starts the name of a dialect that ships with triepack.
const Builtin = "builtin:"

var errOverwritten = errors.New("the pack's file was overwritten while it was mapped; replace a pack by rename, not in place")

// Pack is an open pack.
type Pack struct {
	*loader.Pack
	Tables *tables.Pack

	name string
	file fs.FileInfo // as it was when opened; nil unless the pack may be mapped
}

// Use opens the named pack, and calls use with it under [Pack.Guard].
func Use(name string, use func(*Pack) error) error {
	p := &Pack{name: name}
	return p.Guard(func() error {
		if err := p.open(); err != nil {
			return Advise(name, err)
		}
		defer p.Close()
		defer runtime.KeepAlive(p.Tables)
		return use(p)
	})
}

func (p *Pack) open() (err error) {
	if info, statErr := os.Stat(p.name); statErr == nil && info.Mode().IsRegular() && !strings.HasPrefix(p.name, Builtin) {
		p.file = info
		p.Pack, err = loader.Open(p.name)
	} else {
		p.Pack, err = load(p.name)
	}
	if err == nil {
		p.Tables = (*handle.Handle)(p.Pack.Pack).Tables()
	}
	return err
}

func load(name string) (*loader.Pack, error) {
	data, err := Read(name)
	if err != nil {
		return nil, err
	}
	pack, err := loader.FromBytes(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return pack, nil
}

// Guard runs work, and turns what follows from a write to the mapped file into
// a plain error: a fault if it was cut short, and else a panic or results that
// cannot be trusted. It covers the calling goroutine only.
func (p *Pack) Guard(work func() error) (err error) {
	defer func() {
		if Spoiled(err) || !p.overwritten() {
			return
		}
		_ = recover() // Changed tables explain any panic.
		err = fmt.Errorf("%s: %w", p.name, errOverwritten)
	}()
	err = mapping.CatchFault(work)
	if err == mapping.ErrCutShort { //nolint:errorlint // A wrapped one has the name already.
		return fmt.Errorf("%s: %w", p.name, err)
	}
	return err
}

// Spoiled reports whether err came from Guard, so that the pack is of no more use.
func Spoiled(err error) bool {
	return errors.Is(err, errOverwritten) || errors.Is(err, mapping.ErrCutShort)
}

// overwritten reports whether the file that was opened has other contents now.
func (p *Pack) overwritten() bool {
	if p.file == nil || p.Tables == nil {
		return false
	}
	now, err := os.Stat(p.name)
	if err != nil || !os.SameFile(p.file, now) || now.Size() == p.file.Size() && now.ModTime().Equal(p.file.ModTime()) {
		return false
	}
	// The file may only have been touched, and the pack may be a private copy.
	return mapping.CatchFault(func() error {
		reread, err := tables.Read(p.Tables.Bytes)
		if err == nil && reread.Header != p.Tables.Header {
			return errOverwritten
		}
		return err
	}) != nil
}

// Read returns the bytes of the named pack, unchecked.
func Read(name string) ([]byte, error) {
	if dialect, ok := strings.CutPrefix(name, Builtin); ok {
		return dialects.Bytes(dialect)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := regular.Stat(file, name)
	switch {
	case errors.Is(err, regular.ErrSpecial):
		return readStream(file)
	case err != nil:
		return nil, err
	case info.Size() > format.MaxPackBytes:
		return nil, fmt.Errorf("%s: larger than the limit of 2 GiB for a pack", name)
	}
	return os.ReadFile(name)
}

// readStream stops early on what is plainly no pack, since it may have no end.
func readStream(r io.Reader) ([]byte, error) {
	const headBytes = 4096
	head, err := io.ReadAll(io.LimitReader(r, headBytes))
	if _, refusal := tables.Read(flat.Aligned(head)); err != nil || errors.Is(refusal, format.ErrNotPack) {
		return head, err
	}
	rest, err := io.ReadAll(io.LimitReader(r, format.MaxPackBytes-headBytes))
	return append(head, rest...), err
}

// Advise adds the likely next step to an error from opening the named pack.
func Advise(name string, err error) error {
	var refusal *format.Error
	_, unknown := dialects.Source(name)
	switch {
	case errors.Is(err, fs.ErrNotExist) && unknown == nil:
		return fmt.Errorf("%w\nFor the built-in dialect, write: %s%s", err, Builtin, name)
	case errors.Is(err, format.ErrNotPack):
		return fmt.Errorf("%w\nPACK comes before any FILE; to compile a list or dialect, run: trie-pack %s -o OUT.trie", err, name)
	case errors.As(err, &refusal) && !errors.Is(err, format.ErrNewer):
		return fmt.Errorf("%w\nTo locate the damage, run: trie-inspect verify %s", err, name)
	}
	return err
}
