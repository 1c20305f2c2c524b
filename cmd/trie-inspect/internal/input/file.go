package input

import (
	"errors"
	"io"
	"io/fs"
	"sync"

	"github.com/triepack/triepack/cmd/internal/unpack"
)

// HeadBytes is how much of a regular file the first read takes. Most files fit,
// and so cost one read.
const HeadBytes = 96 << 10

// ErrIsOutput refuses the file that results go to.
var ErrIsOutput = errors.New("not scanned, because the output goes to this file")

var errNotRegular = errors.New("no longer a regular file")

// A reading is the memory that one source needs, kept for the next.
type reading struct {
	opened  file
	regular File
	text    Text
	head    [HeadBytes]byte
}

var readingPool = sync.Pool{New: func() any { return new(reading) }}

// Options say how to read a source.
type Options struct {
	// Output is the file that results go to. Scanning it would never end.
	Output fs.FileInfo
	// BeforeWait is called before each read that may block, as one from a pipe
	// does. Its error ends the reading.
	BeforeWait func() error
	// Progress is told the size of each read from the source, before unpacking.
	Progress func(n int)
	// Lossless keeps ill-formed UTF-16 in a form that Text.WriteBack restores.
	// Otherwise it reads as U+FFFD.
	Lossless bool
	// NoDecompress takes the bytes of a compressed source as they are.
	NoDecompress bool
	// RawUTF32 takes UTF-32 as it is. Otherwise it is an error.
	RawUTF32 bool
	// SkipCompressed refuses a compressed file that a walk has found, with
	// ErrCompressed.
	SkipCompressed bool
}

// ErrCompressed is the error of a file that [Options.SkipCompressed] leaves out.
var ErrCompressed = errors.New("not scanned, because it is compressed")

// Read opens the source, and calls use with its text, which lasts until use returns.
func (s Source) Read(options Options, use func(*Text) error) error {
	if s.err != nil {
		return s.err
	}
	r := readingPool.Get().(*reading)
	defer readingPool.Put(r)
	file := &r.opened
	if err := file.open(s, options.Output); err != nil {
		return err
	}
	defer file.close()
	switch {
	case file.regular && file.is(options.Output):
		return ErrIsOutput
	case file.regular:
		options.SkipCompressed = options.SkipCompressed && s.Walked
		return r.readRegular(s.Stdin, options, use)
	case s.Walked:
		return errNotRegular
	}
	return readStream(&streamReader{file, options}, options, func(text *Text) error {
		text.MayWait = true
		return use(text)
	})
}

func (r *reading) readRegular(stdin bool, options Options, use func(*Text) error) error {
	r.regular = File{file: &r.opened, progress: options.Progress}
	f := &r.regular
	if stdin {
		// Another process may have read a part, and the next may want the rest.
		var err error
		if f.start, err = r.opened.seek(0, io.SeekCurrent); err != nil {
			return err
		}
		f.resume = -1
		defer f.handOn()
	}
	if err := f.readHead(r.head[:]); err != nil {
		return err
	}
	compressed := !options.NoDecompress && unpack.Detect(f.head) != unpack.None
	switch {
	case compressed && options.SkipCompressed:
		return ErrCompressed
	case compressed || hasByteOrderMark(f.head):
		return readStream(f, options, use)
	}
	r.text = Text{Reader: f, File: f, Unmarked: looksLikeUTF16(f.head[:min(len(f.head), sampleBytes)])}
	return use(&r.text)
}

// readStream unpacks r and then decodes it, so a compressed file may hold UTF-16.
func readStream(r io.Reader, options Options, use func(*Text) error) error {
	compression := unpack.None
	if !options.NoDecompress {
		plain, err := unpack.NewReader(r)
		if err != nil {
			return err
		}
		defer plain.Close()
		r, compression = plain, plain.Format
	}
	text, err := decode(r, options)
	if err != nil {
		return err
	}
	text.Compression = compression
	text.StillCompressed = text.StillCompressed && compression != unpack.None
	return use(text)
}

// streamReader reads a pipe, a terminal or a device.
type streamReader struct {
	source io.Reader
	Options
}

func (r *streamReader) Read(p []byte) (int, error) {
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
