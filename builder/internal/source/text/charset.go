package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A charset is a named encoding.
type charset struct {
	name  string
	codec encoding.Encoding // nil for UTF-8
}

// marks lists UTF-32LE before UTF-16LE, whose mark it starts with.
var marks = []struct {
	bytes string
	charset
}{
	{BOM, charset{name: "UTF-8"}},
	{"\xFF\xFE\x00\x00", charset{"UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
	{"\x00\x00\xFE\xFF", charset{"UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}},
	{"\xFF\xFE", charset{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}},
	{"\xFE\xFF", charset{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}},
}

func markedEncoding(data []byte) (charset, bool) {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) {
			return mark.charset, true
		}
	}
	return charset{}, false
}

// lookupEncoding knows the names that browsers use, then IANA's.
func lookupEncoding(name string) (charset, error) {
	for _, mark := range marks {
		if strings.EqualFold(name, mark.name) {
			return mark.charset, nil
		}
	}
	codec, err := htmlindex.Get(name)
	if err != nil {
		codec, _ = ianaindex.IANA.Encoding(name) // nil if unknown or not implemented
	}
	switch {
	case name == "", codec == unicode.UTF8:
		return charset{name: "UTF-8"}, nil
	case codec == nil, codec == encoding.Replacement:
		return charset{}, fmt.Errorf("unknown encoding %q; known ones include utf-8, utf-16le, utf-16be, "+
			"windows-1252, windows-1251, iso-8859-2, cp437, macintosh, shift_jis, gbk, big5 and euc-kr", name)
	}
	return charset{name, codec}, nil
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
	decoded, err := c.codec.NewDecoder().Bytes(data)
	if err != nil {
		return decoded, len(decoded)
	}
	return decoded, c.firstReplaced(data, decoded)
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
