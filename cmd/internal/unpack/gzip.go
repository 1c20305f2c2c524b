package unpack

import (
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// A gzipReader reads member after member. The library could, but it holds back
// the end of one until the next has begun, and refuses the zeros that pad a
// file to a block size, which gzip accepts.
type gzipReader struct {
	packed *bufio.Reader
	member gzip.Reader
	ended  bool
}

func newGzipReader(packed *bufio.Reader) (*gzipReader, error) {
	r := &gzipReader{packed: packed}
	return r, r.startMember()
}

func (r *gzipReader) startMember() error {
	err := r.member.Reset(r.packed)
	r.member.Multistream(false)
	r.ended = false
	return noEOF(err)
}

func (r *gzipReader) Read(p []byte) (int, error) {
	for {
		if r.ended {
			if err := r.passPadding(); err != nil {
				return 0, err
			}
			if err := r.startMember(); err != nil {
				return 0, err
			}
		}
		n, err := r.member.Read(p)
		if r.ended = errors.Is(err, io.EOF); !r.ended {
			return n, err
		}
		if n > 0 {
			return n, nil
		}
	}
}

// passPadding returns io.EOF if only zeros are left.
func (r *gzipReader) passPadding() error {
	for {
		switch b, err := r.packed.ReadByte(); {
		case err != nil:
			return err
		case b == 0x1f:
			return r.packed.UnreadByte()
		case b != 0:
			return errTrailing
		}
	}
}
