package show

import (
	"encoding/base64"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
)

// Object appends one line of JSON to a buffer. A scan prints millions of them,
// which encoding/json would slow down several times. Names are not escaped.
type Object []byte

// StartObject starts an object at the end of dst.
func StartObject(dst []byte) Object { return append(dst, '{') }

// End returns the buffer, with the object and its line ended.
func (o Object) End() []byte { return o.closeWith('\n') }

// Open adds an object, which takes the members that follow until Close.
func (o Object) Open(name string) Object { return StartObject(o.name(name)) }

// Close ends the object that Open added.
func (o Object) Close() Object { return o.closeWith(',') }

func (o Object) closeWith(next byte) []byte {
	if o[len(o)-1] == ',' {
		o = o[:len(o)-1]
	}
	return append(o, '}', next)
}

func (o Object) name(name string) []byte {
	return append(append(append(o, '"'), name...), '"', ':')
}

// Int adds a number.
func (o Object) Int(name string, n int64) Object {
	return append(strconv.AppendInt(o.name(name), n, 10), ',')
}

// Float adds a finite number, to two decimals.
func (o Object) Float(name string, n float64) Object {
	return append(strconv.AppendFloat(o.name(name), n, 'f', 2, 64), ',')
}

// Bool adds true or false.
func (o Object) Bool(name string, b bool) Object {
	return append(strconv.AppendBool(o.name(name), b), ',')
}

// Text adds a string. JSON cannot hold invalid UTF-8, so each such byte becomes
// U+FFFD, and a second member, NAME_base64, gives the true bytes.
func (o Object) Text(name string, text []byte) Object {
	dst, valid := appendString(o.name(name), text)
	if !valid {
		dst = Object(append(dst, ',')).name(name + "_base64")
		dst = append(base64.StdEncoding.AppendEncode(append(dst, '"'), text), '"')
	}
	return append(dst, ',')
}

// String is Text for a string.
func (o Object) String(name, text string) Object { return o.Text(name, flat.StringBytes(text)) }

// Entry adds a string under a name that may need escaping.
func (o Object) Entry(name, text string) Object {
	dst, _ := appendString(o, []byte(name))
	dst, _ = appendString(append(dst, ':'), []byte(text))
	return append(dst, ',')
}

// Optional adds a string if it is present, and else null.
func (o Object) Optional(name string, text []byte, present bool) Object {
	if !present {
		return append(o.name(name), "null,"...)
	}
	return o.Text(name, text)
}

// appendString escapes more than JSON demands: all that a terminal would act on.
func appendString(dst, text []byte) (_ []byte, valid bool) {
	const hex = "0123456789abcdef"
	dst, valid = append(dst, '"'), true
	copied := 0
	for i := plainLength(text); i < len(text); i += plainLength(text[i:]) {
		r, size := utf8.DecodeRune(text[i:])
		if i += size; size > 1 && !unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			continue
		}
		dst, copied = append(dst, text[copied:i-size]...), i
		valid = valid && r != utf8.RuneError
		switch r {
		case '"', '\\':
			dst = append(dst, '\\', byte(r))
		case '\n':
			dst = append(dst, `\n`...)
		case '\r':
			dst = append(dst, `\r`...)
		case '\t':
			dst = append(dst, `\t`...)
		default:
			dst = append(dst, '\\', 'u', hex[r>>12&15], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		}
	}
	return append(append(dst, text[copied:]...), '"'), valid
}
