package input

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// The UTF-16 of golang.org/x/text turns a lone surrogate into U+FFFD, and replace
// must not change what it did not match. These transformers carry one through as
// the three bytes that UTF-8 would give it, as WTF-8 does. They are invalid UTF-8,
// so no key matches them.

const (
	unitBytes      = 2
	surrogateBytes = 3
	lowSurrogates  = 0xdc00
)

type utf16Decoder struct {
	transform.NopResetter
	order    binary.ByteOrder
	lossless bool
	// oddByte is the half of a unit that ended a lossless text.
	oddByte []byte
}

func (d *utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r, size, whole := d.next(src[read:])
		switch {
		case !whole && !atEOF:
			return written, read, transform.ErrShortSrc
		case d.lossless && size < unitBytes:
			d.oddByte = []byte{src[read]}
		case d.lossless && utf16.IsSurrogate(r):
			written += copy(dst[written:], []byte{0xed, 0x80 | byte(r>>6)&0x3f, 0x80 | byte(r)&0x3f})
		default:
			written += utf8.EncodeRune(dst[written:], r)
		}
		read += size
	}
	return written, read, nil
}

// next returns the character or lone surrogate that starts src, and whether it
// would be the same if src went on.
func (d *utf16Decoder) next(src []byte) (r rune, size int, whole bool) {
	if len(src) < unitBytes {
		return utf8.RuneError, len(src), false
	}
	r = rune(d.order.Uint16(src))
	if !utf16.IsSurrogate(r) || r >= lowSurrogates {
		return r, unitBytes, true
	}
	if len(src) < 2*unitBytes {
		return r, unitBytes, false
	}
	if pair := utf16.DecodeRune(r, rune(d.order.Uint16(src[unitBytes:]))); pair != utf8.RuneError {
		return pair, 2 * unitBytes, true
	}
	return r, unitBytes, true
}

type utf16Encoder struct {
	transform.NopResetter
	order binary.ByteOrder
}

func (e utf16Encoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < 2*unitBytes {
			return written, read, transform.ErrShortDst
		}
		rest := src[read:]
		mayBeSurrogate := rest[0] == 0xed
		if !atEOF && (!utf8.FullRune(rest) || mayBeSurrogate && len(rest) < surrogateBytes) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		if mayBeSurrogate && len(rest) >= surrogateBytes && rest[1]&0xe0 == 0xa0 && rest[2]&0xc0 == 0x80 {
			r, size = 0xd000|rune(rest[1]&0x3f)<<6|rune(rest[2]&0x3f), surrogateBytes
		}
		if high, low := utf16.EncodeRune(r); high != utf8.RuneError {
			e.order.PutUint16(dst[written:], uint16(high))
			r, written = low, written+unitBytes
		}
		e.order.PutUint16(dst[written:], uint16(r))
		written, read = written+unitBytes, read+size
	}
	return written, read, nil
}
