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
	"sync/atomic"
	"time"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/regular"
	"github.com/triepack/triepack/loader"
)

// Builtin starts the name of a dialect that ships with triepack.
const Builtin = "builtin:"

// Pack is an open pack.
type Pack struct {
	*loader.Pack
	Tables *section.Pack

	name string
	// file is nil unless the pack may be mapped. It stays open, since its name
	// may go to another file while the mapping stays with this one.
	file *os.File
	// validated is how the file looked when it last held the validated bytes.
	validated atomic.Pointer[stamp]
	opened    time.Time
	nextCheck atomic.Int64 // a time.Duration since opened
}

// Use opens the named pack, and calls use with it under [Pack.Guard].
func Use(name string, use func(*Pack) error) error {
	p := &Pack{name: name, opened: time.Now()}
	defer p.closeFile()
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
		err = p.openFile()
	} else {
		p.Pack, err = load(p.name)
	}
	if err == nil {
		p.Tables = tablesOf(p.Pack.Pack)
	}
	return err
}

// openFile opens the pack and its file. It starts over if the file is replaced
// between the two.
func (p *Pack) openFile() (err error) {
	if !mayBeMapped {
		p.Pack, err = loader.Open(p.name)
		return err
	}
	// Some file systems give a file no lasting identity, so the tries are counted.
	for tries := 3; ; tries-- {
		var held fs.FileInfo
		if p.file, held, err = regular.Open(p.name); err != nil {
			return err
		}
		before, _ := stampOf(p.file) // A wrong stamp only costs a checksum.
		p.validated.Store(&before)
		if p.Pack, err = loader.Open(p.name); err != nil {
			return err
		}
		if now, _ := os.Stat(p.name); tries == 1 || os.SameFile(held, now) {
			return nil
		}
		p.Close()
		p.closeFile()
	}
}

func (p *Pack) closeFile() {
	if p.file != nil {
		_ = p.file.Close()
	}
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
	if _, refusal := section.Read(flat.Aligned(head)); err != nil || errors.Is(refusal, format.ErrNotPack) {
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
