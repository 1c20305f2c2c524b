package inplace

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/internal/sys/atomicfile"
)

var (
	errBinary  = errors.New("has a match, but is binary and was passed over; name it to rewrite it")
	errChanged = errors.New("changed while it was being rewritten, so it was left as it is")
)

// rewrite replaces the file by its edited text, in its own encoding and compression.
func (f *file) rewrite(apply func(io.Writer, io.Reader) error, noDecompress bool) (warnings []string, _ error) {
	before, err := os.Stat(f.name)
	if err != nil {
		return nil, err
	}
	var next *atomicfile.File
	source := input.Source{Name: f.name, Walked: true} // Walked refuses all but a regular file.
	err = source.Read(input.Options{Lossless: true, NoDecompress: noDecompress}, func(text *input.Text) error {
		r, err := f.textOnly(text)
		if err != nil {
			return err
		}
		if next, err = atomicfile.Create(f.name); err != nil {
			return err
		}
		return writeLike(text, next, func(w io.Writer) error { return apply(w, r) })
	})
	if next != nil {
		defer next.Discard()
	}
	if errors.Is(err, errBinary) {
		return []string{cli.Visible(f.name) + ": " + errBinary.Error()}, nil
	}
	if err := cmp.Or(err, checkUnchanged(f.name, before)); err != nil {
		return nil, err
	}
	return next.Commit()
}

// textOnly returns a reader that fails at a NUL, unless the file was named. It
// looks at the start at once, so that most binary files cost no temporary one.
func (f *file) textOnly(text io.Reader) (io.Reader, error) {
	if !f.walked {
		return text, nil
	}
	r := bufio.NewReader(nulRefuser{text})
	head, err := r.Peek(r.Size())
	if errors.Is(err, io.EOF) {
		return bytes.NewReader(head), nil
	}
	return r, err
}

type nulRefuser struct{ text io.Reader }

func (r nulRefuser) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if bytes.IndexByte(p[:n], 0) >= 0 {
		return 0, errBinary
	}
	return n, err
}

// writeLike calls write with a writer that takes UTF-8 to w, encoded and
// compressed as text was.
func writeLike(text *input.Text, w io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(w, 64<<10)
	packer, err := text.Compression.NewWriter(buffered)
	if err != nil {
		return err
	}
	return cmp.Or(text.WriteBack(packer, write), packer.Close(), buffered.Flush())
}

// checkUnchanged keeps what another program has written meanwhile, as to a log,
// from being lost.
func checkUnchanged(name string, before fs.FileInfo) error {
	now, err := os.Stat(name)
	if err == nil && (!os.SameFile(before, now) || now.Size() != before.Size() || !now.ModTime().Equal(before.ModTime())) {
		return errChanged
	}
	return err
}
