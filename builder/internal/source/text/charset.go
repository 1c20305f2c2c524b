package text

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A charset is a named encoding.
type charset struct {
	name  string
	codec encoding.Encoding // nil for UTF-8
	// hasC1 is set for single-byte encodings such as ISO 8859, where a byte from
	// 0x80 to 0x9F that is no other character is the control of that number.
	hasC1 bool
}

// marks lists UTF-32LE before UTF-16LE, whose mark it starts with.
var marks = []struct {
	bytes string
	charset
}{
	{BOM, charset{name: "UTF-8"}},
	{"\xFF\xFE\x00\x00", charset{name: "UTF-32LE", codec: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
	{"\x00\x00\xFE\xFF", charset{name: "UTF-32BE", codec: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}},
	{"\xFF\xFE", charset{name: "UTF-16LE", codec: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}},
	{"\xFE\xFF", charset{name: "UTF-16BE", codec: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}},
}

func markedEncoding(data []byte) (charset, bool) {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) {
			return mark.charset, true
		}
	}
	return charset{}, false
}

// unmarkedUTF16 names the byte order if data, which may well be valid UTF-8
// too, has the NULs that UTF-16 gives to ASCII characters: in at least half of
// its first code units, and nearly all on the same side.
func unmarkedUTF16(data []byte) string {
	const sampleSize, fewestNULs = 4096, 3
	sample := data[:min(len(data), sampleSize)]
	var nuls [2]int
	for i, b := range sample {
		if b == 0 {
			nuls[i%2]++
		}
	}
	for side, name := range []string{"utf-16be", "utf-16le"} {
		if len(data)%2 == 0 && nuls[side] >= max(fewestNULs, len(sample)/4) && nuls[side] > 8*nuls[1-side] {
			return name
		}
	}
	return ""
}

// decode returns data in UTF-8, and the offset in it of the first fault or -1.
func (c charset) decode(data []byte) (decoded []byte, bad int) {
	if c.codec == nil {
		return data, firstInvalid(data)
	}
	if table, ok := c.codec.(*charmap.Charmap); ok && c.hasC1 {
		return decodeWithC1(table, data)
	}
	decoded, err := c.codec.NewDecoder().Bytes(data)
	if err != nil {
		return decoded, len(decoded)
	}
	return decoded, c.firstReplaced(data, decoded)
}

func decodeWithC1(table *charmap.Charmap, data []byte) (decoded []byte, bad int) {
	decoded = make([]byte, 0, len(data))
	for _, b := range data {
		r := table.DecodeByte(b)
		if r == utf8.RuneError {
			if b < 0x80 || b > 0x9F {
				return decoded, len(decoded)
			}
			r = rune(b)
		}
		decoded = utf8.AppendRune(decoded, r)
	}
	return decoded, -1
}

// firstReplaced finds the first U+FFFD that the decoder put in place of bad
// bytes. One that the file really holds encodes back to the bytes it came from.
func (c charset) firstReplaced(data, decoded []byte) int {
	const replacement = string(utf8.RuneError)
	encoder := c.codec.NewEncoder()
	for done := 0; ; {
		gap := bytes.Index(decoded[done:], []byte(replacement))
		if gap < 0 {
			return -1
		}
		end := done + gap + len(replacement)
		original, err := encoder.Bytes(decoded[done:end])
		if err != nil || !bytes.HasPrefix(data, original) {
			return done + gap
		}
		data, done = data[len(original):], end
	}
}

func firstInvalid(data []byte) int {
	if utf8.Valid(data) {
		return -1
	}
	for offset := 0; ; {
		r, size := utf8.DecodeRune(data[offset:])
		if r == utf8.RuneError && size == 1 {
			return offset
		}
		offset += size
	}
}
