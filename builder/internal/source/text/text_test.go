package text

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	const want = "aé\n\n😀\n"
	for name, c := range map[string]struct{ data, encoding, want string }{
		"clean":                 {want, "", want},
		"empty":                 {"", "", ""},
		"only a mark":           {BOM, "", ""},
		"CRLF":                  {"aé\r\n\r\n😀\r\n", "", want},
		"CR":                    {"aé\r\r😀\r", "", want},
		"mixed line ends":       {"aé\n\r😀\r\n", "", want},
		"concatenated":          {BOM + "aé\n" + BOM + "\n" + BOM + BOM + "😀\n", "", want},
		"a mark within a line":  {"a" + BOM + "b", "", "a" + BOM + "b"},
		"UTF-16LE":              {"\xff\xfea\x00\xe9\x00\r\x00\n\x00\n\x00\x3d\xd8\x00\xde\n\x00", "", want},
		"UTF-16BE":              {"\xfe\xff\x00a\x00\xe9\x00\n\x00\n\xd8\x3d\xde\x00\x00\n", "", want},
		"concatenated UTF-16":   {"\xff\xfea\x00\n\x00\xff\xfeb\x00", "", "a\nb"},
		"UTF-32LE":              {"\xff\xfe\x00\x00\xe9\x00\x00\x00", "", "é"},
		"UTF-32BE":              {"\x00\x00\xfe\xff\x00\x00\x00\xe9", "", "é"},
		"named UTF-16":          {"a\x00b\x00c\x00", "UTF-16LE", "abc"},
		"a real U+FFFD":         {"\xff\xfe\xfd\xffa\x00\xfd\xff", "", "\uFFFDa\uFFFD"},
		"a code page":           {"caf\xe9 \x80", "cp1252", "café €"},
		"a name only IANA has":  {"caf\x82", "cp437", "café"},
		"Shift JIS":             {"\x95\x5c", "shift_jis", "表"},
		"the mark beats a name": {BOM + "é", "windows-1252", "é"},
		"a NUL":                 {"a\x00b\n", "", "a\x00b\n"},
		"many NULs, named":      {"a\x00b\x00c\x00", "utf8", "a\x00b\x00c\x00"},
	} {
		data := []byte(c.data)
		got, err := Decode("f", data, c.encoding)
		if err != nil || string(got) != c.want || string(data) != c.data {
			t.Errorf("%s: got %q, %v and left %q; want %q", name, got, err, data, c.want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct{ data, encoding, want string }{
		{"a\r\nb\rcé\xe9\n", "", "f:3: byte 0xE9 in column 3 is not valid UTF-8; save the file as UTF-8, or name its encoding with --encoding"},
		{BOM + "\xff", "", "f:1: byte 0xFF in column 1"},
		{"a\xc3", "utf-8", "f:1: byte 0xC3 in column 2"},
		{"\xff\xfea\x00\n\x00b", "", "f:2: the text in column 1 is not valid UTF-16LE"},
		{"\xff\xfe\xfd\xff\n\x00\x3d\xd8a\x00", "", "f:2: the text in column 1 is not valid UTF-16LE"},
		{"a\n\x81\n", "shift_jis", "f:2: the text in column 1 is not valid shift_jis"},
		{"a\x00b\x00\n\x00", "", "--encoding utf-16le"},
		{"\x00a\x00b\x00\n", "", "--encoding utf-16be"},
		{"a", "klingon", `unknown encoding "klingon"`},
		{"a", "iso-2022-kr", "unknown encoding"},
	} {
		if _, err := Decode("f", []byte(c.data), c.encoding); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q as %q: got %v, want %q", c.data, c.encoding, err, c.want)
		}
	}
}

func TestOverrides(t *testing.T) {
	for _, c := range []struct {
		data, encoding string
		want           bool
	}{
		{"é", "latin1", true},
		{"é", "", false},
		{"e", "latin1", false},
		{"\xe9", "latin1", false},
		{BOM + "é", "latin1", false},
	} {
		if got := Overrides([]byte(c.data), c.encoding); got != c.want {
			t.Errorf("%q as %q: got %v", c.data, c.encoding, got)
		}
	}
}
