package unpack

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
)

const (
	// MaxWindow is the most history that a zstd or xz stream may ask its reader
	// to keep. It admits xz -9, zstd --ultra -22 and zstd --long.
	MaxWindow = 128 << 20

	bufferBytes = 64 << 10
)

var (
	errWindow   = fmt.Errorf("asks for a window past the limit of %d MiB", MaxWindow>>20)
	errTrailing = errors.New("other data follows its end")
)

// A Reader gives the plain bytes of a stream. Concatenated streams of one
// format read as one.
//
// A stream that is cut short or damaged ends in an error that says so, and that
// the caller puts the file's name to. Errors of the source come as they are.
type Reader struct {
	// Format is what the stream is compressed with.
	Format Format

	source  source
	decoder io.Reader // nil until the first read
	zstd    *zstd.Decoder
	err     error
}

// NewReader tells the format from the start of r. It waits for no more bytes
// than it needs, so that a slow pipe is not held up. Bytes that are not
// compressed pass through unbuffered.
func NewReader(r io.Reader) (*Reader, error) {
	s := source{rest: r, head: make([]byte, 0, 512)}
	for s.err == nil && undecided(s.head) {
		var n int
		n, s.err = r.Read(s.head[len(s.head):cap(s.head)])
		s.head = s.head[:len(s.head)+n]
	}
	if len(s.head) == 0 && s.failed() {
		return nil, s.err
	}
	return &Reader{Format: Detect(s.head), source: s}, nil
}

func (r *Reader) Read(p []byte) (n int, err error) {
	if r.Format == None {
		return r.source.Read(p)
	}
	if r.err == nil && r.decoder == nil {
		if r.decoder, err = r.newDecoder(); err != nil {
			r.err = r.explain(noEOF(err))
		}
	}
	if r.err != nil {
		return 0, r.err
	}
	if n, err = r.decoder.Read(p); err != nil {
		r.err = r.explain(err)
	}
	return n, r.err
}

// Close frees the decoder. It does not close the source.
func (r *Reader) Close() error {
	if r.zstd != nil {
		r.zstd.Close()
	}
	return nil
}

func (r *Reader) newDecoder() (decoder io.Reader, err error) {
	packed := bufio.NewReaderSize(&r.source, bufferBytes)
	switch r.Format {
	case Gzip:
		return newGzipReader(packed)
	case Zstd:
		// With a concurrency of 1 the source is read only within Read, by its caller.
		r.zstd, err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1),
			zstd.WithDecoderMaxWindow(MaxWindow), zstd.WithDecoderMaxMemory(MaxWindow))
		return r.zstd, err
	case Bzip2:
		return bzip2.NewReader(packed), nil
	default:
		return &xzReader{packed: countingReader{r: packed}}, nil
	}
}

// explain puts what ended the decoding in the user's terms.
func (r *Reader) explain(err error) error {
	switch {
	case r.source.failed():
		return r.source.err
	case err == io.EOF: //nolint:errorlint // Only a bare EOF is a clean end.
		return err
	case errors.Is(err, errWindow), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the %s data %w", r.Format, errWindow)
	case errors.Is(err, errXZFilter):
		return fmt.Errorf("the xz data can't be read: %w", err)
	case errors.Is(err, io.ErrUnexpectedEOF) && r.source.err != nil:
		return fmt.Errorf("the %s data is cut short", r.Format)
	default:
		// The cause is not wrapped: an EOF within it must not pass for the end.
		return fmt.Errorf("the %s data is damaged (%s)", r.Format, err.Error())
	}
}

// noEOF is for places where the stream must go on.
func noEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// A source gives back the bytes that told the format, and then the rest. It
// keeps the first error, since a terminal would wait for a second end of input.
type source struct {
	head []byte
	rest io.Reader
	err  error
}

func (s *source) Read(p []byte) (n int, err error) {
	if len(s.head) > 0 {
		n = copy(p, s.head)
		s.head = s.head[n:]
		return n, nil
	}
	if s.err == nil {
		n, s.err = s.rest.Read(p)
	}
	return n, s.err
}

func (s *source) failed() bool { return s.err != nil && s.err != io.EOF } //nolint:errorlint // As io.Reader defines it.
