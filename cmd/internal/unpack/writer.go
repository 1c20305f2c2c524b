package unpack

import (
	"io"

	"github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// NewWriter returns a writer that compresses to w in this format, at the level
// that the format's own tool takes by default. Close ends the stream, and
// leaves w open. For [None] the bytes pass through.
func (f Format) NewWriter(w io.Writer) (io.WriteCloser, error) {
	switch f {
	case Gzip:
		return gzip.NewWriterLevel(w, 6)
	case Zstd:
		// Without a frame for no bytes, an emptied file would no longer be zstd.
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	case Bzip2:
		return bzip2.NewWriter(w, &bzip2.WriterConfig{Level: bzip2.BestCompression})
	case XZ:
		return xz.NewWriter(w)
	default:
		return plainWriter{w}, nil
	}
}

type plainWriter struct{ io.Writer }

func (plainWriter) Close() error { return nil }
