package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// Options say how to read a source.
type Options struct {
	// Output is the file that results go to. Scanning it would never end.
	Output fs.FileInfo
	// BeforeWait is called before each read that may block, as one from a pipe
	// does. Its error ends the reading.
	BeforeWait func() error
	// Progress is told the size of each read.
	Progress func(n int)
	// Lossless keeps ill-formed UTF-16 in a form that Text.WriteBack restores.
	// Otherwise it reads as U+FFFD.
	Lossless bool
}

// Read opens the source, and calls use with its text.
func (s Source) Read(options Options, use func(*Text) error) error {
	switch {
	case s.err != nil:
		return s.err
	case s.Stdin:
		return read(os.Stdin, options, use)
	}
	file, err := os.Open(s.Name)
	if err != nil {
		return err
	}
	defer file.Close()
	return read(file, options, use)
}

func read(file *os.File, options Options, use func(*Text) error) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	regular := info.Mode().IsRegular()
	if regular && os.SameFile(info, options.Output) {
		return errors.New("not scanned, because the output goes to this file")
	}
	if regular {
		options.BeforeWait = nil
	}
	text, err := Decode(&observedReader{file, options}, options.Lossless)
	if err != nil {
		return err
	}
	return use(text)
}

type observedReader struct {
	source io.Reader
	Options
}

func (r *observedReader) Read(p []byte) (int, error) {
	if r.BeforeWait != nil {
		if err := r.BeforeWait(); err != nil {
			return 0, err
		}
	}
	n, err := r.source.Read(p)
	if r.Progress != nil {
		r.Progress(n)
	}
	return n, err
}
