package text

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestEncodingNames(t *testing.T) {
	for _, c := range []struct{ names, data, want string }{
		{"cp932 CP932 932 ms932 windows-31j Shift-JIS sjis shift_jis ms_kanji", "\x93\xfa\x87\x40", "日①"},
		{"euc_jp EUCJP ujis cp51932", "\xc6\xfc", "日"},
		{"iso2022_jp", "\x1b$BF|\x1b(B", "日"},
		{"cp936 ms936 gb2312 EUC-CN gb_18030 54936", "\xc8\xd5", "日"},
		{"cp950 BIG-5 big5hkscs", "\xa4\xe9", "日"},
		{"cp949 uhc euc_kr windows-949", "\xc7\xd1", "한"},
		{"1252 cp1252 Windows1252 windows_1252 win-1252 latin_1 Latin-1 ISO8859-1 iso8859_1 28591", "\xe9\x80", "é€"},
		{"latin-9 iso8859_15 LATIN9", "\xa4", "€"},
		{"latin2 iso8859_2 ISO8859-2", "\xb3", "ł"},
		{"latin10 iso8859_16", "\xaa", "Ș"},
		{"1251 microsoft-cp1251", "\xe6", "ж"},
		{"koi8_r KOI8R 20866", "\xd6", "ж"},
		{"866 cp866 IBM-866", "\xa6", "ж"},
		{"437 cp850 oem-850 cp858", "\x82", "é"},
		{"cp037 cp1140", "\x81", "a"},
		{"cp874 tis_620 iso8859_11", "\xa1", "ก"},
		{"mac_roman MacRoman 10000", "\x8e", "é"},
		{"utf_8 utf-8-sig utf8BOM 65001 cp65001", "é", "é"},
		{"utf_16_le UTF16LE UCS-2LE Unicode 1200 utf16", "\xe9\x00", "é"},
		{"utf_16_be BigEndianUnicode", "\x00\xe9", "é"},
		{"utf32 utf_32_le UCS-4LE", "\xe9\x00\x00\x00", "é"},
	} {
		for name := range strings.FieldsSeq(c.names) {
			if got, err := Decode("f", []byte(c.data), name); err != nil || string(got) != c.want {
				t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
			}
		}
	}
	for name, others := range aliases {
		want, _ := lookupEncoding(name)
		for other := range strings.FieldsSeq(others) {
			if got, err := lookupEncoding(other); err != nil || got.codec != want.codec {
				t.Errorf("%s is not %s: %v", other, name, err)
			}
		}
	}
	for name, want := range map[string]string{"ANSI": "name the code page", "cp9999": "unknown encoding", "-": "unknown encoding"} {
		if _, err := lookupEncoding(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestEveryByteIsLatin(t *testing.T) {
	var high []byte
	for b := 0x80; b <= 0xFF; b++ {
		high = append(high, byte(b))
	}
	for _, name := range []string{"latin1", "iso-8859-1", "latin2", "latin5", "latin9", "iso-8859-5"} {
		got, err := Decode("f", high, name)
		if err != nil || utf8.RuneCount(got) != len(high) || []rune(string(got))[1] != 0x81 {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	for name, data := range map[string]string{"windows-1252": "a\x81", "iso-8859-3": "a\xa5"} {
		if _, err := Decode("f", []byte(data), name); err == nil || !strings.Contains(err.Error(), "column 2") {
			t.Errorf("%s has no character for %q, but got %v", name, data, err)
		}
	}
}
