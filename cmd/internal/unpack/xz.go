package unpack

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"

	"github.com/ulikunitz/xz/lzma"
)

const xzMagic = "\xfd7zXZ\x00"

var (
	errXZHeader = errors.New("a header is invalid")
	errXZFilter = errors.New("a block has a filter other than LZMA2, which is not supported")
	errXZBlock  = errors.New("a block has the wrong checksum or size")
	errXZIndex  = errors.New("the index does not fit the blocks")
)

// An xzReader reads the framing of an xz file, and leaves LZMA2 to the library:
//
//	file  = { stream header, { block }, index, stream footer, { 4 zeros } }
//	block = header, LZMA2 data, padding, check
//
// The library's own reader can't serve. It allocates whatever window a block
// asks for, up to 4 GiB, keeps a record of every block, and takes a file that is
// cut at a block's header for a whole one.
type xzReader struct {
	packed countingReader

	flags  []byte      // of the stream; nil between streams
	check  hash.Hash   // nil if the stream has none
	blocks uint64      // in the stream so far
	sizes  hash.Hash32 // of the records that its index must have

	block *xzBlock // nil between blocks
}

type xzBlock struct {
	decoder                 *lzma.Reader2
	start, dataStart, plain int64
	wantPacked, wantPlain   int64 // -1 if the header does not say
}

type countingReader struct {
	r *bufio.Reader
	n int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, noEOF(err)
}

func (r *xzReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		switch {
		case r.flags == nil:
			err = r.startStream()
		case r.block == nil:
			err = r.startBlock()
		default:
			n, err = r.block.decoder.Read(p)
			r.block.plain += int64(n)
			if r.check != nil {
				r.check.Write(p[:n])
			}
			if errors.Is(err, io.EOF) {
				err = r.endBlock()
			}
		}
	}
	return n, err
}

func (r *xzReader) take(n int) ([]byte, error) {
	part := make([]byte, n)
	_, err := io.ReadFull(&r.packed, part)
	return part, err
}

// expect reads bytes whose values are known, and returns wrong if they differ.
func (r *xzReader) expect(want []byte, wrong error) error {
	got, err := r.take(len(want))
	if err == nil && !bytes.Equal(got, want) {
		return wrong
	}
	return err
}

// padding returns the zeros that bring the file to a multiple of four bytes.
func (r *xzReader) padding() []byte { return make([]byte, -r.packed.n&3) }

func checksum(part []byte) []byte {
	return binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(part))
}

// startStream is the only place where the file may end.
func (r *xzReader) startStream() error {
	first, err := r.packed.r.Peek(1)
	if err != nil {
		return err
	}
	if first[0] == 0 {
		return r.expect(make([]byte, 4), errTrailing)
	}
	if err := r.expect([]byte(xzMagic), errTrailing); err != nil {
		return err
	}
	if r.flags, err = r.take(2); err != nil {
		return err
	}
	r.blocks, r.sizes = 0, crc32.NewIEEE()
	switch binary.BigEndian.Uint16(r.flags) {
	case 0:
		r.check = nil
	case 1:
		r.check = crc32.NewIEEE()
	case 4:
		r.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case 10:
		r.check = sha256.New()
	default:
		return errXZHeader
	}
	return r.expect(checksum(r.flags), errXZHeader)
}

func (r *xzReader) startBlock() error {
	first, err := r.packed.r.Peek(1)
	if err != nil {
		return noEOF(err)
	}
	if first[0] == 0 {
		return r.endStream()
	}
	block := &xzBlock{start: r.packed.n}
	header, err := r.take(4 * int(first[0]))
	if err != nil {
		return err
	}
	if err := r.expect(checksum(header), errXZHeader); err != nil {
		return err
	}
	window, err := block.parseHeader(header)
	if err != nil {
		return err
	}
	block.dataStart, r.block = r.packed.n, block
	block.decoder, err = lzma.Reader2Config{DictCap: window}.NewReader2(&r.packed)
	return err
}

// parseHeader notes the block's sizes, and returns the window that it needs.
func (b *xzBlock) parseHeader(header []byte) (int, error) {
	const hasPackedSize, hasPlainSize, lzma2 = 0x40, 0x80, "\x21\x01"
	flags, rest := header[1], header[2:]
	size := func(flag byte) int64 {
		if flags&flag == 0 {
			return -1
		}
		value, n := binary.Uvarint(rest)
		if n <= 0 || int64(value) < 0 {
			rest = nil
			return -1
		}
		rest = rest[n:]
		return int64(value)
	}
	b.wantPacked, b.wantPlain = size(hasPackedSize), size(hasPlainSize)
	if len(rest) <= len(lzma2) {
		return 0, errXZHeader
	}
	if flags&^(hasPackedSize|hasPlainSize) != 0 || string(rest[:len(lzma2)]) != lzma2 {
		return 0, errXZFilter
	}
	window, err := lzma.DecodeDictCap(rest[len(lzma2)])
	if b.wantPlain >= 0 {
		window = min(window, max(b.wantPlain, lzma.MinDictCap))
	}
	if window > MaxWindow {
		return 0, errWindow
	}
	return int(window), err
}

func (r *xzReader) endBlock() error {
	b := r.block
	r.block = nil
	if b.wantPacked >= 0 && b.wantPacked != r.packed.n-b.dataStart || b.wantPlain >= 0 && b.wantPlain != b.plain {
		return errXZBlock
	}
	var sum []byte
	if r.check != nil {
		if sum = r.check.Sum(nil); len(sum) < sha256.Size {
			slices.Reverse(sum) // xz stores a CRC with its low byte first
		}
		r.check.Reset()
	}
	record := binary.AppendUvarint(nil, uint64(r.packed.n-b.start)+uint64(len(sum)))
	r.sizes.Write(binary.AppendUvarint(record, uint64(b.plain)))
	r.blocks++
	return r.expect(append(r.padding(), sum...), errXZBlock)
}

// endStream reads the index and the footer. The index's records are compared
// with the blocks by a checksum, so that neither has to be kept.
func (r *xzReader) endStream() error {
	start := r.packed.n
	whole, sizes := crc32.NewIEEE(), crc32.NewIEEE()
	count := binary.AppendUvarint([]byte{0}, r.blocks)
	if err := r.expect(count, errXZIndex); err != nil {
		return err
	}
	whole.Write(count)
	for numbers := 2 * r.blocks; numbers > 0; {
		digit, err := r.take(1)
		if err != nil {
			return err
		}
		whole.Write(digit)
		sizes.Write(digit)
		if digit[0] < 0x80 { // the last of its number
			numbers--
		}
	}
	if sizes.Sum32() != r.sizes.Sum32() {
		return errXZIndex
	}
	padding := r.padding()
	whole.Write(padding)
	if err := r.expect(binary.LittleEndian.AppendUint32(padding, whole.Sum32()), errXZIndex); err != nil {
		return err
	}
	footer := append(binary.LittleEndian.AppendUint32(nil, uint32((r.packed.n-start)/4-1)), r.flags...)
	r.flags = nil
	return r.expect(slices.Concat(checksum(footer), footer, []byte("YZ")), errXZIndex)
}
