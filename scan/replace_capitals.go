package scan

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// capitals is how a match is written.
type capitals uint8

const (
	noCapital capitals = iota
	firstCapital
	allCapitals
)

// capitalsOf judges a match by its letters that have a case. One capital alone,
// as in "I" or "A4", is taken for the start of a sentence.
func capitalsOf(match []byte) capitals {
	found := noCapital
	for len(match) > 0 {
		r, size := utf8.DecodeRune(match)
		match = match[size:]
		switch {
		case unicode.IsUpper(r):
			found = min(found+1, allCapitals)
		case unicode.IsTitle(r):
			return firstCapital
		case r == 'ß' && found != noCapital:
			// It often stays in a word of capitals, as in "STRAßE".
		case unicode.IsLower(r):
			return min(found, firstCapital)
		}
	}
	return found
}

// appendWithCapitals appends value with the given capitals. It takes none away.
func appendWithCapitals(dst, value []byte, want capitals) []byte {
	switch want {
	case firstCapital:
		// A digit counts, so that "3rd" does not become "3Rd".
		first := bytes.IndexFunc(value, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
		if first >= 0 {
			r, size := utf8.DecodeRune(value[first:])
			dst = utf8.AppendRune(append(dst, value[:first]...), unicode.ToTitle(r))
			value = value[first+size:]
		}
	case allCapitals:
		return appendUpper(dst, value)
	}
	return append(dst, value...)
}

// appendUpper is bytes.ToUpper without its allocation. Invalid bytes stay as they are.
func appendUpper(dst, value []byte) []byte {
	for len(value) > 0 {
		r, size := utf8.DecodeRune(value)
		switch r {
		case 'ß':
			dst = append(dst, "SS"...)
		case utf8.RuneError:
			dst = append(dst, value[:size]...)
		default:
			dst = utf8.AppendRune(dst, unicode.ToUpper(r))
		}
		value = value[size:]
	}
	return dst
}
