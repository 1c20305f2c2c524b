package text

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

// lookupEncoding knows the names that browsers and IANA use, and then those of
// Windows, iconv and Python.
func lookupEncoding(name string) (charset, error) {
	if name == "" {
		return charset{name: "UTF-8"}, nil
	}
	bare := strings.ToLower(punctuation().ReplaceAllString(name, ""))
	for _, spelling := range append([]string{name}, registeredNames(bare)...) {
		for _, mark := range marks {
			if strings.EqualFold(spelling, mark.name) {
				return mark.charset, nil
			}
		}
		switch codec := registered(spelling); codec {
		case nil, encoding.Replacement:
		case unicode.UTF8:
			return charset{name: "UTF-8"}, nil
		default:
			_, singleByte := codec.(*charmap.Charmap)
			return charset{name: name, codec: codec, hasC1: singleByte && !windowsPage().MatchString(bare)}, nil
		}
	}
	if bare == "ansi" || bare == "mbcs" || bare == "oem" || bare == "default" {
		return charset{}, fmt.Errorf("the encoding %q differs from one Windows to another; name the code page, "+
			"such as cp1252 (Western), cp1251 (Cyrillic), cp932 (Japanese) or cp437 (DOS)", name)
	}
	return charset{}, fmt.Errorf("unknown encoding %q; known ones include utf-8, utf-16le, utf-16be, "+
		"windows-1252, windows-1251, iso-8859-2, cp437, macintosh, shift_jis, gbk, big5 and euc-kr", name)
}

// registered returns nil for a name that is unknown or not implemented.
func registered(name string) encoding.Encoding {
	codec, err := htmlindex.Get(name)
	if err != nil {
		codec, _ = ianaindex.IANA.Encoding(name)
	}
	return codec
}

var (
	punctuation = lazy.Regexp(`[-_ .:]`)
	codePage    = lazy.Regexp(`^(?:cp|xcp|ibm|ms|win|windows|microsoftcp|dos|oem|codepage)?0*([0-9]+)$`)
	windowsPage = lazy.Regexp(`(125[0-8]|874)$`)
	isoPart     = lazy.Regexp(`^(?:iso)?8859([0-9]+)$`)
)

// registeredNames returns what a name, in lower case and without punctuation, may be registered as.
func registeredNames(bare string) []string {
	if match := isoPart().FindStringSubmatch(bare); match != nil {
		return []string{"iso-8859-" + match[1]}
	}
	names := []string{bare}
	if match := codePage().FindStringSubmatch(bare); match != nil {
		bare = match[1]
		names = []string{"windows-" + bare, "ibm" + bare, "ibm0" + bare, "ibm00" + bare}
	}
	for name, others := range aliases {
		if strings.Contains(" "+others+" ", " "+bare+" ") {
			return []string{name}
		}
	}
	return names
}

// aliases gives, for a registered name, the other names and the numbers of its code pages.
var aliases = map[string]string{
	"utf-8":          "65001 u8 utf utf8sig utf8bom utf8nobom utf8mb4",
	"utf-16le":       "1200 u16 utf16 utf16le ucs2 ucs2le unicodelittle unicodelittleunmarked",
	"utf-16be":       "1201 utf16be ucs2be bigendianunicode unicodebig unicodebigunmarked",
	"utf-32le":       "12000 u32 utf32 utf32le ucs4le",
	"utf-32be":       "12001 utf32be ucs4 ucs4be bigendianutf32",
	"us-ascii":       "20127 367 646 usascii",
	"shift_jis":      "932 shiftjis mskanji windows31j sjiswin",
	"euc-jp":         "20932 51932 eucjp ujis",
	"iso-2022-jp":    "50220 50221 iso2022jp",
	"gbk":            "936 euccn eucgb2312cn gb231280 gb23121980",
	"gb18030":        "54936 gb180302000",
	"big5":           "950 big5tw big5hkscs hkscs bigfive",
	"euc-kr":         "949 51949 euckr uhc ksx1001 ksc56011987",
	"koi8-r":         "20866 koi8r",
	"koi8-u":         "21866 koi8u",
	"macintosh":      "10000 macroman",
	"x-mac-cyrillic": "10007 maccyrillic",
	"tis-620":        "tis620 tis6202533 thai",
	"windows-1252":   "msansi",
	"iso-8859-1":     "28591 819 8859 latin",
	"iso-8859-2":     "28592",
	"iso-8859-3":     "28593",
	"iso-8859-4":     "28594",
	"iso-8859-5":     "28595",
	"iso-8859-6":     "28596",
	"iso-8859-7":     "28597",
	"iso-8859-8":     "28598",
	"iso-8859-9":     "28599",
	"iso-8859-13":    "28603 latin7 l7",
	"iso-8859-15":    "28605 latin9",
}
