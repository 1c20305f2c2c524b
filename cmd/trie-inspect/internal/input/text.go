package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"golang.org/x/text/transform"

	"github.com/triepack/triepack/cmd/internal/unpack"
)

const (
	utf16LittleBOM = "\xff\xfe"
	utf16BigBOM    = "\xfe\xff"
	utf32LittleBOM = "\xff\xfe\x00\x00"
	utf32BigBOM    = "\x00\x00\xfe\xff"

	// sampleBytes is how much of a text's start is searched for signs of UTF-16.
	sampleBytes = 64
)

var errUTF32 = errors.New("the text starts with a UTF-32 byte order mark; save it as UTF-8 or UTF-16")

// Text reads a source as UTF-8. A compressed one is unpacked, and UTF-16 is
// decoded, without its byte order mark; any other bytes come as they are.
type Text struct {
	io.Reader
	// Unmarked is set when the text looks like UTF-16 that lacks its byte order
	// mark. It is not decoded, since that would be a guess.
	Unmarked bool
	// Compression is what the text is unpacked from.
	Compression unpack.Format
	// StillCompressed is set when what was unpacked is itself compressed.
	StillCompressed bool
	// MayWait is set when a read may block, as one from a pipe does.
	MayWait bool
	// File is set when the text is just the bytes of a regular file, which can
	// be read at any offset.
	File *File

	sample  sampler
	bom     []byte
	decoder *utf16Decoder
}

// decode tells the encoding from the start of r. It waits for no more bytes than
// it needs, so that a slow pipe is not held up.
func decode(r io.Reader, options Options) (*Text, error) {
	head, err := readHead(r)
	if errors.Is(err, io.EOF) {
		r = bytes.NewReader(nil) // A terminal would wait for a second end of input.
	} else if err != nil {
		return nil, err
	}
	decoder := &utf16Decoder{lossless: options.Lossless}
	utf32 := hasPrefix(head, utf32LittleBOM) || hasPrefix(head, utf32BigBOM)
	switch {
	case utf32 && !options.RawUTF32:
		return nil, errUTF32
	case !utf32 && hasPrefix(head, utf16LittleBOM):
		decoder.order = binary.LittleEndian
	case hasPrefix(head, utf16BigBOM):
		decoder.order = binary.BigEndian
	default:
		text := &Text{Unmarked: looksLikeUTF16(head), sample: sampler{source: io.MultiReader(bytes.NewReader(head), r)}}
		text.Reader = &text.sample
		text.StillCompressed = unpack.Detect(head) != unpack.None
		return text, nil
	}
	units := io.MultiReader(bytes.NewReader(head[unitBytes:]), r)
	return &Text{Reader: transform.NewReader(units, decoder), bom: head[:unitBytes], decoder: decoder}, nil
}

func hasPrefix(text []byte, prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }

func hasByteOrderMark(head []byte) bool {
	return hasPrefix(head, utf16LittleBOM) || hasPrefix(head, utf16BigBOM) || hasPrefix(head, utf32BigBOM)
}

// readHead reads until the bytes are no longer just the start of a byte order mark.
func readHead(r io.Reader) ([]byte, error) {
	head := make([]byte, 0, sampleBytes)
	undecided := func(bom string) bool { return len(head) < len(bom) && bom[:len(head)] == string(head) }
	for slices.ContainsFunc([]string{utf32LittleBOM, utf32BigBOM, utf16BigBOM}, undecided) {
		n, err := r.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
		if err != nil {
			return head, err
		}
	}
	return head, nil
}

// looksLikeUTF16 reports whether, nearly everywhere, printable ASCII alternates
// with NUL.
func looksLikeUTF16(head []byte) bool {
	const fewestUnits = 4
	isText := func(b byte) bool { return ' ' <= b && b <= '~' || '\t' <= b && b <= '\r' }
	var little, big int
	for unit := head; len(unit) >= unitBytes; unit = unit[unitBytes:] {
		if isText(unit[0]) && unit[1] == 0 {
			little++
		} else if unit[0] == 0 && isText(unit[1]) {
			big++
		}
	}
	return max(little, big) >= max(fewestUnits, len(head)/unitBytes*3/4)
}

// UTF16 reports whether the text is being decoded.
func (t *Text) UTF16() bool { return t.decoder != nil }

// WriteBack calls write with a writer that takes UTF-8 to w in the text's own
// encoding, uncompressed. If write copies a lossless text, w gets the source's very bytes.
func (t *Text) WriteBack(w io.Writer, write func(io.Writer) error) error {
	if !t.UTF16() {
		return write(w)
	}
	if _, err := w.Write(t.bom); err != nil {
		return err
	}
	encoder := transform.NewWriter(w, utf16Encoder{order: t.decoder.order})
	if err := errors.Join(write(encoder), encoder.Close()); err != nil {
		return err
	}
	_, err := w.Write(t.decoder.oddByte)
	return err
}
